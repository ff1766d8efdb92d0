// What every format says of a process that died.
import type { Crash } from "./report";
import type { CallInfo, Suspect } from "./schema";
import { counted, placeOf } from "./wording";

const NO_SUSPECT = "unknown; vkpool saw no error, and no pool, buffer or device end, just before";

export function crashHeadline({ program, pid, signal }: Crash): string {
  const fate = signal ? `died of ${signal}` : "ended without exit(): by a signal, or by _exit()";
  return `${program} (process ${pid}) ${fate}`;
}

export function callLine(call: CallInfo): string {
  return call.stack.length > 0 ? `${call.command}  ${placeOf(call)}` : call.command;
}

function age({ callsSince }: Suspect): string {
  return callsSince === 0 ? "the last call seen" : `${counted(callsSince, "call")} before the last`;
}

/** The likely causes, as lines that are not yet made plain. */
export function causeLines({ signal, suspects }: Crash): string[] {
  const opening = signal ? "likely cause" : "if it crashed, the likely cause";
  if (suspects?.length === 0) return signal ? [`${opening}: ${NO_SUSPECT}`] : [];
  return (suspects ?? []).flatMap((suspect, index) => [
    `${index === 0 ? opening : "or"}: ${suspect.cause}`,
    `    ${callLine(suspect.call)}, ${age(suspect)}`,
  ]);
}
