import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "a family that the physical device lacks": `
      pool p family=0
      pool x family=40 => vkCreateCommandPool-queueFamilyIndex-01937 ~ 40
      pool x family=0xffffffff => vkCreateCommandPool-queueFamilyIndex-01937`,
  },
  testDriver: {
    "a family that the device did not ask for": `
      device all
      pool p family=compute
      device some families=universal,transfer
      pool r family=transfer
      pool x family=compute => vkCreateCommandPool-queueFamilyIndex-01937`,
  },
};
