"""An .xlsx workbook as grids of cells. openpyxl is imported with this package."""
