// Each held object is destroyed at each point in the life of its command buffer.
import { after, type Suite } from "../../harness/suite";
import {
  CANNOT_END,
  DEVICE,
  FINISH,
  NOT_EXECUTABLE,
  recording,
  running,
} from "../../setups/holding";
import { HOLDS, type Hold } from "./holds";

const commandsOf = ({ before = "", use, after = "" }: Hold) => [before, use, after].join("\n");
const fate = (name: string) => (name.endsWith(".memory") ? "freed" : "destroyed");

const cause = (name: string, { command }: Hold) =>
  `~ "${name}" that it uses was ${fate(name)} ~ made invalid by: vk ~ used by: ${command}`;

/** The rounds share a device, so the later ones meet learnt steps and handles that have come back. */
const eachHeld = (hold: Hold, round: (name: string, inUse: string) => string) =>
  Object.entries(hold.held)
    .map(([name, inUse]) => `${hold.make}\n${round(name, inUse)}`)
    .join("\n");

const legally = (hold: Hold) =>
  eachHeld(
    hold,
    (name) => `
      ${running(commandsOf(hold))}
      ${FINISH}
      destroy ${name}
      record c
      submit q c
      idle q`,
  );

const whilePending = (hold: Hold) =>
  eachHeld(
    hold,
    (name, inUse) => `
      ${running(commandsOf(hold))}
      destroy ${name} => ${inUse} ~ "${name}" ${fate(name)} while pending work uses it
        ~ used by: ${hold.command} ~ command buffer "c" ~ pending since: vkQueueSubmit
      ${FINISH}
      destroy ${name}
      submit q c => ${NOT_EXECUTABLE} ${cause(name, hold)}`,
  );

const whileRecording = (hold: Hold) =>
  eachHeld(
    hold,
    (name) => `
      begin c
      ${commandsOf(hold)}
      destroy ${name}
      end c => ${CANNOT_END} ${cause(name, hold)}
      reset c`,
  );

const whileExecutable = (hold: Hold) =>
  eachHeld(
    hold,
    (name) => `
      ${recording(commandsOf(hold))}
      destroy ${name}
      submit q c => ${NOT_EXECUTABLE} ${cause(name, hold)}`,
  );

const beforeUse = (hold: Hold) =>
  eachHeld(
    hold,
    (name) => `
      destroy ${name}
      begin c
      ${hold.before ?? ""}
      ${hold.use} => ${hold.dead}
      reset c`,
  );

const anyDriver: Record<string, string> = {};
const testDriver: Record<string, string> = {};
for (const [name, hold] of Object.entries(HOLDS)) {
  anyDriver[`${name}, gone before the end`] = [
    legally(hold),
    whileRecording(hold),
    hold.dead ? beforeUse(hold) : "",
  ].join("\n");
  (hold.unseenByPeer ? testDriver : anyDriver)[`${name}, gone after the end`] = [
    legally(hold),
    whilePending(hold),
    whileExecutable(hold),
  ].join("\n");
}

export const LIFETIMES: Suite = {
  anyDriver: after(DEVICE, anyDriver),
  testDriver: after(DEVICE, testDriver),
};
