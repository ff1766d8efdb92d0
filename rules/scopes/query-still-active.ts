import { defineRule } from "../../src";
import { hasFault } from "../shared/preconditions";
import { idAmong, opening, scopesOf, vuids } from "../shared/scopes";

const IDS = vuids(`vkCmdResetQueryPool-None-02841 vkCmdCopyQueryPoolResults-None-07429
  vkCmdCopyQueryPoolResultsToMemoryKHR-None-13083`);

export default defineRule({
  name: "query-still-active",
  ids: IDS,
  summary: "a query is reset, or its result copied, while it is active",
  explanation:
    "A query is active from vkCmdBeginQuery to vkCmdEndQuery, and has no result until then.",
  help: "end the query first, or leave it out of the range",
  when: { vkCmd: hasFault },
  vkCmd({ buffer, command, activeQueries }, report) {
    const query = activeQueries.find(({ place }) => place !== "reported");
    if (!query || !scopesOf(buffer)) return;
    report({
      id: idAmong(IDS, command.promoted),
      message: `${command.name} covers ${query.label}, which is still active in ${buffer.label}`,
      related: [opening(query)],
      oncePer: query.openedBy,
    });
  },
});
