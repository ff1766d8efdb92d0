// A user's rule for opt-in.test.ts. It reports what the handlers in VKPOOL_TEST_REPORTING get, and has
// silent handlers for VKPOOL_TEST_SILENT.
import { defineRule, type Severity } from "vkpool";

const labels = (objects) => objects.map((object) => object?.label ?? "unknown").join(", ");

function describe({ event, site, args, fences, queue, objects }) {
  const values = Object.entries(args ?? {}).map(
    ([name, value]) => `${name}:${String(value)}${typeof value === "bigint" ? "n" : ""}`,
  );
  const named = labels(fences ?? objects ?? (queue ? [queue] : []));
  return `<${[event, site.command, ...values, named].join(" ").trim()}>`;
}

const handlers = (names = "", handler) =>
  Object.fromEntries(names.split(",").flatMap((name) => (name ? [[name, handler]] : [])));

export default defineRule({
  name: "listener",
  ids: ["UNASSIGNED-heard"],
  severity: (process.env.VKPOOL_TEST_SEVERITY ?? "error") as Severity,
  summary: "",
  help: "",
  ...handlers(process.env.VKPOOL_TEST_SILENT, () => undefined),
  ...handlers(process.env.VKPOOL_TEST_REPORTING, (call, report) =>
    report({ message: describe(call) }),
  ),
});
