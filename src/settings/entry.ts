import { shortened } from "./shorten";

export const LAYER_NAME = "VK_LAYER_VKPOOL_validation";
export const FILE_PREFIX = "vkpool_validation.";
export const VARIABLE_PREFIX = "VK_VKPOOL_VALIDATION_";

export const variableFor = (key: string): string => VARIABLE_PREFIX + key.toUpperCase();

/** One mention of a setting, not yet checked. */
export interface Entry {
  key: string;
  /** Text as it was typed, or the items that the API passed. */
  value: string | readonly string[];
  /** A "found-file" lies in the working directory: nobody chose it, so it may not name code. */
  source: "environment" | "file" | "found-file" | "api";
  /** Where it stands, for messages. */
  place: string;
  /** The folder of the file that holds it, or else the working directory. */
  folder: string;
}

const QUOTED = /^["'“”‘’„]([^]*)["'“”‘’]$/;
const LONGEST_SHOWN = 120;

export function unquote(text: string): string {
  const trimmed = text.trim();
  return QUOTED.exec(trimmed)?.[1]?.trim() ?? trimmed;
}

/** The user's text, as part of a message. */
export const shown = (text: string): string => `"${shortened(text, LONGEST_SHOWN)}"`;
