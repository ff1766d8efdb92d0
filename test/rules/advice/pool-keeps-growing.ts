import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import { MISTAKES_SETUP } from "../../setups/mistakes";

// The 34th round of 60 is the first to pass 2000 buffers.
const growing = (endRound: string) =>
  repeat(
    40,
    (round) => `
      allocate p x unnamed=59 ${round === 33 ? "=> WARNING-vkpool-pool-keeps-growing" : ""}
      record x
      submit q x
      idle q
      ${endRound}`,
  );

export const SCRIPTS: Suite = {
  testDriver: after(MISTAKES_SETUP, {
    "resets the pool and allocates anew each frame": growing("reset-pool p"),
    "allocates each frame, and never resets or frees": growing(""),
    "no mistake: allocates and frees each frame": repeat(
      2100,
      () => `
        allocate p x
        record x
        submit q x
        idle q
        free p x`,
    ),
    "no mistake: allocates many buffers at the start": `
      ${repeat(50, () => "allocate p - unnamed=60")}
      ${repeat(40, () => "reset-pool p")}`,
  }),
};
