import { importFaults } from "./import-graph";
import { ROOT } from "./paths";

for (const fault of importFaults(ROOT)) {
  console.error(fault);
  process.exitCode = 1;
}
