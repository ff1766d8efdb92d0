// A user's rules that report each call of the events in VKPOOL_TEST_EVENTS, for sync-events.test.ts.
import { defineRule } from "vkpool";

export default (process.env.VKPOOL_TEST_EVENTS ?? "").split(",").map((event, index) =>
  defineRule({
    name: `listener-${index}`,
    summary: "",
    help: "",
    [event]: ({ site }, report) => report({ message: `<${event} ${site.command}>` }),
  }),
);
