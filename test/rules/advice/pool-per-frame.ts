import type { Suite } from "../../harness/suite";
import { WITH_ADVICE, poolEachFrame } from "../../setups/advice";

export const SCRIPTS: Suite = {
  environment: WITH_ADVICE,
  testDriver: {
    "a pool for each of 16 frames": `${poolEachFrame(16)} => ADVICE-vkpool-pool-per-frame`,
    "a pool for each of 15 frames": poolEachFrame(15),
  },
};
