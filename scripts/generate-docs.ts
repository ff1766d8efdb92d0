// Writes the files that derive from the schemas and the rules. With --check, lists the stale ones.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format, resolveConfig } from "prettier";
import { generatedFiles } from "./docs/generated-files";

async function main(onlyCheck: boolean): Promise<void> {
  for (const [name, text] of Object.entries(generatedFiles())) {
    const path = join(__dirname, "..", name);
    const formatted = await format(text, { ...(await resolveConfig(path)), filepath: path });
    if (existsSync(path) && readFileSync(path, "utf8") === formatted) continue;
    if (onlyCheck) {
      console.error(`${name} is out of date; run \`npm run generate\``);
      process.exitCode = 1;
    } else {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, formatted);
    }
  }
}

void main(process.argv.includes("--check"));
