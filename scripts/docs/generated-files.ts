import { z } from "zod";
import { reportSchema } from "../../src/findings/report";
import { MANIFEST_NAME, PACKAGE_FILES, SYSTEM_NAMES } from "../../src/system/package-files";
import { manifest } from "./manifest";
import { rulesPage } from "./rules-page";
import { settingsPage } from "./settings-page";

const NOTICE = "<!-- Written by `npm run generate` from scripts/docs. -->\n\n";

/** The text of each generated file before formatting, by its path in the package. */
export function generatedFiles(): Record<string, string> {
  return {
    ...Object.fromEntries(
      SYSTEM_NAMES.map((system) => [
        `${PACKAGE_FILES[system].manifestFolder}/${MANIFEST_NAME}`,
        JSON.stringify(manifest(system)),
      ]),
    ),
    "docs/report.schema.json": JSON.stringify(
      z.toJSONSchema(reportSchema, { reused: "ref", io: "input" }),
    ),
    "docs/rules.md": NOTICE + rulesPage(),
    "docs/settings.md": NOTICE + settingsPage(),
  };
}
