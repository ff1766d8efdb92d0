import type { Suite } from "../../harness/suite";
import { WITH_ADVICE, longLived, shortLived } from "../../setups/advice";

export const SCRIPTS: Suite = {
  environment: WITH_ADVICE,
  testDriver: {
    "TRANSIENT on a long-lived recording": `${longLived("transient")} => ADVICE-vkpool-transient-flag-misleads`,
    "no TRANSIENT on a long-lived recording": longLived("0"),
    "no TRANSIENT on short-lived ones": `${shortLived("0", "reset-pool p")} => ADVICE-vkpool-transient-flag-missing`,
    "TRANSIENT on short-lived ones": shortLived("transient", "reset-pool p"),
  },
};
