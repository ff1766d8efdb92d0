import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../scripts/paths";
import { buildMistakes } from "./sandbox";

export const TEAM_SOURCE = join(__dirname, "programs/team.c");
export const TEAM = buildMistakes(TEAM_SOURCE, join(BUILD, "test/team-program"));

/** The number of the line that ends in that comment. */
export const lineOf = (comment: string): number =>
  readFileSync(TEAM_SOURCE, "utf8")
    .split("\n")
    .findIndex((line) => line.endsWith(`// ${comment}`)) + 1;
