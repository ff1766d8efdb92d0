import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "destroying a device before its pool": `
      device tidy
      pool p
      destroy p
      destroy tidy
      device hasty
      pool r
      destroy hasty => vkDestroyDevice-device-05137`,
  },
};
