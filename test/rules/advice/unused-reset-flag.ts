import type { Suite } from "../../harness/suite";
import { WITH_ADVICE, shortLived } from "../../setups/advice";

export const SCRIPTS: Suite = {
  environment: WITH_ADVICE,
  testDriver: {
    "a reset flag never used": `${shortLived("transient|reset", "reset-pool p")} => ADVICE-vkpool-unused-reset-flag`,
    "a reset flag that is used": shortLived("transient|reset", "reset a"),
  },
};
