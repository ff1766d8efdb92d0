// Parts of the rules that compare a secondary with the scopes that execute it.
import type {
  BufferFacts,
  Call,
  CommandBuffer,
  Problem,
  Report,
  Scopes,
  ScopesState,
} from "../../src";
import { scopesOf } from "./scopes";
import { executed } from "./submit";

/** Those of a secondary that can be executed. Any other has a finding of its own. */
export function recordedScopesOf(buffer: CommandBuffer): Scopes | undefined;
export function recordedScopesOf(buffer: BufferFacts): ScopesState | undefined;
export function recordedScopesOf({
  level,
  state,
  scopes,
}: BufferFacts | CommandBuffer): ScopesState | undefined {
  const canRun = level === "secondary" && (state === "executable" || state === "pending");
  return canRun && scopes?.areKnown ? scopes : undefined;
}

/** Secondaries in one list are mostly recorded by the same code, so the first stands for the rest. */
export function reportEachIdOnce(
  call: Call<"vkCmdExecuteCommands">,
  problemsOf: (secondary: CommandBuffer, scopes: Scopes) => readonly Problem[],
  report: Report,
): void {
  const scopes = scopesOf(call.buffer);
  if (!scopes) return;
  const byId = new Map<string | undefined, { first: Problem; buffers: Set<CommandBuffer> }>();
  for (const { buffer, at } of executed(call)) {
    for (const problem of problemsOf(buffer, scopes)) {
      const first = { at, objects: [buffer, call.buffer], ...problem };
      // A repeat is not shown, so it cannot stand for a secondary whose mistake is new.
      const key = problem.repeats ? `${problem.id} again` : problem.id;
      const group = byId.get(key) ?? { first, buffers: new Set() };
      byId.set(key, group);
      group.buffers.add(buffer);
    }
  }
  for (const { first, buffers } of byId.values()) {
    const more = `the same goes for ${buffers.size - 1} more of the call's secondaries`;
    report({ ...first, notes: buffers.size > 1 ? [more] : [] });
  }
}
