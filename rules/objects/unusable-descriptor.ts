import {
  defineRule,
  registry,
  type Problem,
  type UnpushedDescriptor,
  type UnusableDescriptor,
} from "../../src";
import { hasFault } from "../shared/preconditions";
import { explainLoss } from "../shared/holds";

const idOf = (command: string): string => `VUID-${command}-None-08114`;
const unboundIdOf = (command: string): string => `VUID-${command}-None-08600`;

/** Two shader objects may use the same one. */
const distinct = <T extends UnpushedDescriptor | UnusableDescriptor>(
  all: readonly T[],
): Iterable<T> => new Map(all.map((each) => [`${each.setNumber} ${each.binding}`, each])).values();

function describe({ set, setNumber, binding, user, object, lost }: UnusableDescriptor): Problem {
  const used = `${user.label} uses binding ${binding} of ${set.label}`;
  const notes = [`the shader declares it as set ${setNumber}, binding ${binding}`];
  if (object && lost) {
    const { reason, related } = explainLoss(object, lost);
    return { message: `${used}, and that is ${object.label}, ${reason}`, related, notes };
  }
  return {
    message: `${used}, which was never written`,
    related: [{ label: "set allocated", call: set.createdBy }],
    notes,
  };
}

function describePushed({ setNumber, binding, user, lost }: UnpushedDescriptor): Problem {
  const used = `${user.label} uses binding ${binding} of set ${setNumber}`;
  if (lost) {
    const { reason, related } = explainLoss(lost, lost);
    return {
      message: `${used}, and its immutable sampler is ${lost.label}, ${reason}`,
      related,
      help: "keep the sampler for as long as the layout is in use",
    };
  }
  return {
    message: `${used}, which was never pushed`,
    notes: [
      "pushed descriptors last until a push with another layout, a bind of that set, or vkCmdExecuteCommands",
    ],
    help: `push binding ${binding} before this command`,
  };
}

export default defineRule({
  name: "unusable-descriptor",
  ids: [idOf, unboundIdOf].flatMap((toId) => registry.DRAW_COMMANDS.map(toId)),
  summary:
    "a shader uses a descriptor that was never written or pushed, or whose object is destroyed",
  explanation:
    "A descriptor must be valid if the shader's code refers to it, whether or not that code runs. Elements of arrays are not checked, nor bindings that are partially bound or updated after binding.",
  help: "write a live object to that binding before the set is bound",
  when: { vkCmd: hasFault },
  vkCmd({ unusableDescriptors, unpushedDescriptors, command, buffer }, report) {
    for (const descriptor of distinct(unusableDescriptors)) {
      const { set, user, object, lost } = descriptor;
      report({
        id: idOf(command.promoted),
        objects: [set, user, object, lost, buffer],
        ...describe(descriptor),
      });
    }
    for (const descriptor of distinct(unpushedDescriptors)) {
      const { user, lost, isSetPushed } = descriptor;
      report({
        id: (isSetPushed || lost ? idOf : unboundIdOf)(command.promoted),
        objects: [user, lost, buffer],
        ...describePushed(descriptor),
      });
    }
  },
});
