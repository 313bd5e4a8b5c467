"""Text into a Scenario and back: JSON, tables, workbooks and share links."""

from bcap_core.formats.document import from_document
from bcap_core.formats.json_schema import schema
from bcap_core.formats.json_writer import to_document, to_json
from bcap_core.formats.link import to_link
from bcap_core.formats.previews import Preview
from bcap_core.formats.questions import Choices, Question, TableError
from bcap_core.formats.reading import Reading, load, parse, preview, read, read_file
from bcap_core.formats.samples import Service, service_from_samples
from bcap_core.formats.table.cells import csv_text
from bcap_core.formats.table.writer import table_rows, template, to_csv

__all__ = [
    "Choices",
    "Preview",
    "Question",
    "Reading",
    "Service",
    "TableError",
    "csv_text",
    "from_document",
    "load",
    "parse",
    "preview",
    "read",
    "read_file",
    "schema",
    "service_from_samples",
    "table_rows",
    "template",
    "to_csv",
    "to_document",
    "to_json",
    "to_link",
]
