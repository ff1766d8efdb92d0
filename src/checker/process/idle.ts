// Between two programs of a `vkpool run`. layer/channel/idle_checkers.c is the other half.
import { existsSync, linkSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { CheckerEnd, Client } from "../../bridge/checker-end";
import { Limit } from "../../bridge/wire";
import { readProcessFile } from "../../system/programs";

/** Only a run that was killed leaves its folder behind, and its checkers waiting this long. */
const IDLE_MILLISECONDS = 10_000;
const POLL_MILLISECONDS = 50;

/** A tracer or a subreaper in the run would wait for this process, which waits for the run. */
function isAwaited(runFolder: string): boolean {
  const status = readProcessFile("self", "status");
  const parent = Number(/^PPid:\s*(\d+)/m.exec(status)?.[1]);
  return (
    /^TracerPid:\s*[1-9]/m.test(status) || readProcessFile(parent, "environ").includes(runFolder)
  );
}

/** What one program has used would count against the next. */
const hasProcessorLimit = (): boolean =>
  /^Max cpu time +\d/m.test(readProcessFile("self", "limits"));

/** A link appears with its content, and never replaces another checker's. */
function leaveOffer(offers: string, text: string): boolean {
  const draft = `${offers}.draft-${process.pid}`;
  const takes = (slot: number): boolean => {
    try {
      linkSync(draft, `${offers}.${slot}`);
      return true;
    } catch {
      return false;
    }
  };
  try {
    writeFileSync(draft, text, { mode: 0o600 });
  } catch {
    return false;
  }
  const isLeft = [...Array(Limit.IdleCheckers).keys()].some(takes);
  rmSync(draft, { force: true });
  return isLeft;
}

/** Undefined if no program comes, or the run has ended. */
export function awaitNextProgram(channel: CheckerEnd, offers: string): Client | undefined {
  if (isAwaited(dirname(offers)) || hasProcessorLimit()) return undefined;
  const offer = channel.renew();
  if (offer === undefined || !leaveOffer(offers, offer)) return undefined;
  const isRunOn = (): boolean => existsSync(dirname(offers));
  for (let waited = 0; waited < IDLE_MILLISECONDS && isRunOn(); waited += POLL_MILLISECONDS)
    if (channel.isAdoptedWithin(POLL_MILLISECONDS)) break;
  return channel.endOffer();
}
