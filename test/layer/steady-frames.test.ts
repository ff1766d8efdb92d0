// A frame loop with acquires and presents does not wait for the checker once it is steady.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { removeRunFolder } from "../../src/cli/run/folder";
import { readEndMark } from "../../bench/asks";
import { RUN_DIRECTORY_VARIABLE } from "../../src/checker/run/marks";
import { mismatches } from "../harness/mismatches";
import { runScript } from "../harness/puppet";
import { repeat } from "../harness/script";

const IN_FLIGHT = 2;
/** Not in turn, as under a mailbox. */
const IMAGES = [0, 1, 2, 1, 0, 2];

const SETUP = `
  queue other index=1
  swapchain w
  pool p flags=reset
  allocate p c0,c1
  fence f0,f1 signaled
  fence shown0,shown1 signaled
  semaphore acquired0,acquired1,drawn0,drawn1,drawn2,exported,imported0,imported1
  semaphore t timeline=0`;

type Frame = (at: { frame: number; slot: number; image: number }) => string;

const withFences =
  (presentQueue: string): Frame =>
  ({ slot, image }) => `
    wait f${slot}
    acquire w gives=${image} signal=acquired${slot}
    reset-fence f${slot}
    record c${slot}
    submit q c${slot} wait=acquired${slot} signal=drawn${image} fence=f${slot}
    present ${presentQueue} w image=${image} wait=drawn${image}`;

const LOOPS: Record<string, Frame> = {
  "a semaphore for each image, and frame fences": withFences("q"),
  "the same with a queue that only presents": withFences("other"),
  "a timeline instead of fences": ({ frame, slot, image }) => `
    wait-value t:${Math.max(0, frame + 1 - IN_FLIGHT)}
    acquire w gives=${image} signal=acquired${slot} v2
    record c${slot}
    submit2 q c${slot} wait=acquired${slot} signal=drawn${image},t:${frame + 1}
    present q w image=${image} wait=drawn${image}`,
  "present fences, and a semaphore for each frame": ({ slot, image }) => `
    wait shown${slot}
    reset-fence shown${slot}
    acquire w gives=${image} signal=acquired${slot}
    record c${slot}
    submit q c${slot} wait=acquired${slot} signal=drawn${slot}
    present q w image=${image} wait=drawn${slot} fence=shown${slot}`,
  "a sync fd exported and one imported in each frame": ({ slot, image }) => `
    wait f${slot}
    reset-fence f${slot}
    import imported${slot} temporary sync-fd
    acquire w gives=${image} signal=acquired${slot}
    record c${slot}
    submit q c${slot} wait=acquired${slot},imported${slot} signal=drawn${image},exported fence=f${slot}
    export exported sync-fd
    present q w image=${image} wait=drawn${image}`,
};

async function countAsks(lines: Frame, frames: number): Promise<number | undefined> {
  const folder = mkdtempSync(join(tmpdir(), "vkpool-frames-"));
  const loop = repeat(frames, (frame) =>
    lines({ frame, slot: frame % IN_FLIGHT, image: IMAGES[frame % IMAGES.length] ?? 0 }),
  );
  try {
    const environment = { [RUN_DIRECTORY_VARIABLE]: folder };
    expect(mismatches(runScript(`${SETUP}\n${loop}`, { environment }))).toEqual([]);
    return (await readEndMark(folder)).asks;
  } finally {
    removeRunFolder(folder);
  }
}

// The long run outlasts the 256 signals that the shim remembers of a timeline.
test.each(Object.entries(LOOPS))(
  "%s",
  async (_, lines) => {
    const atFirst = await countAsks(lines, 2 * IMAGES.length);
    expect(atFirst).toBeGreaterThan(0);
    expect(await countAsks(lines, 50 * IMAGES.length)).toBe(atFirst);
  },
  120_000,
);
