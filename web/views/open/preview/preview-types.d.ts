/** A table's preview, as `bcap_core/formats/previews.py` and `questions.py` describe it. */

import type { Notice, Place, Scenario } from "../../../state/types.js";

export type Input = { text?: string; base64?: string; filename?: string };
export type Choices = Record<string, string | Record<string, string | boolean>>;
/** Sets a choice, or one column's or row's part of it. */
export type Choose = (choice: string, value: string | boolean, key?: string | null) => void;

export interface Option {
  value: string;
  label: string;
}

export interface Question {
  choice: string;
  text: string;
  options: Option[];
  answer: string | null;
  standing: "open" | "doubt" | "default" | "answered";
  column: string | null;
  entry: string;
}

export interface Column {
  letter: string;
  heading: string;
  meaning: string;
  kind: "time" | "rate" | "";
  unit: string | null;
}

export type Words = Record<"job_name" | "server_name" | "place_name", string>;

export interface Table {
  columns: Column[];
  rows: { number: number; cells: string[]; is_station: boolean; hidden: boolean }[];
  row_count: number;
  row_word: string;
  meanings: Option[];
  words: Words;
}

export interface Preview {
  scenario: Scenario | null;
  problems: { message: string; place: Place; choice: string | null }[];
  questions: Question[];
  warnings: Notice[];
  notices: Notice[];
  is_clear: boolean;
  table: Table | null;
  sheets: string[];
  sheet: string | null;
}
