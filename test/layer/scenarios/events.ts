// Seeing an event change proves that a command ran, whichever way it changes.
import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import { QUEUES, STILL_PENDING } from "../../setups/pending";

const SET = { command: "cmd-set-event", host: "set-event e", seen: "poll e" };
const RESET = {
  command: "cmd-reset-event",
  host: "reset-event e",
  seen: "poll e returns=EVENT_RESET",
};

const recording = (buffer: string, ...commands: string[]) =>
  [`begin ${buffer}`, ...commands, `end ${buffer}`].join("\n");

function changes(to: typeof SET, from: typeof SET, form: string) {
  const change = (buffer: string, option = "") => `${to.command} ${buffer} e ${form} ${option}`;
  const changeBack = (buffer: string) => `${from.command} ${buffer} e ${form}`;
  return after(`event e\n${from.host}`, {
    "as a buffer's last command": `
      ${recording("b", "barrier b", change("b"))}
      submit q a,b,c
      ${from.seen}
      reset a ${STILL_PENDING}
      ${to.seen}
      reset a
      reset b
      reset c ${STILL_PENDING}`,
    "before a buffer's end": `
      ${recording("b", change("b"), "barrier b")}
      submit q a,b
      ${to.seen}
      reset a
      reset b ${STILL_PENDING}`,
    "at an early stage": `
      ${recording("b", change("b", "stages=top"))}
      submit q a,b
      ${to.seen}
      reset a ${STILL_PENDING}`,
    "at an early stage, behind a semaphore": `
      ${recording("b", change("b", "stages=top"))}
      submit q1 a signal=s
      submit q c + b wait=s
      reset a ${STILL_PENDING}
      ${to.seen}
      reset a
      reset c ${STILL_PENDING}`,
    "at the end of a secondary": `
      allocate p inner level=secondary
      ${recording("inner", change("inner"))}
      record b executes=inner
      submit q a,b,c
      ${to.seen}
      reset a
      reset b
      reset inner
      reset c ${STILL_PENDING}`,
    "in a secondary before its primary's end": `
      allocate p inner level=secondary
      ${recording("inner", change("inner"))}
      ${recording("b", "execute b inner", "barrier b")}
      submit q a,b
      ${to.seen}
      reset a
      reset b ${STILL_PENDING}`,
    "frame after frame": `
      ${repeat(3, () => `${recording("b", change("b"))}\nsubmit q b\n${to.seen}\nreset b\n${from.host}`)}
      ${recording("b", change("b"))}
      submit q b
      reset b ${STILL_PENDING}`,
    "on either of two queues": `
      ${recording("b", change("b"))}
      ${recording("c", change("c"))}
      submit q b
      submit q1 c
      ${to.seen}
      reset b ${STILL_PENDING}
      reset c ${STILL_PENDING}`,
    "when the host explains what is seen": `
      ${to.host}
      ${recording("b", change("b"))}
      submit q a,b
      ${to.seen}
      reset a ${STILL_PENDING}`,
    "when a finished command explains what is seen": `
      ${recording("c", change("c"))}
      ${recording("b", change("b"))}
      submit q c
      idle q
      submit q a,b
      ${to.seen}
      reset a ${STILL_PENDING}`,
    "when the command that undoes the host's state may not have run": `
      ${to.host}
      ${recording("a", change("a"))}
      ${recording("b", changeBack("b"))}
      submit q a,b
      ${to.seen}
      reset a ${STILL_PENDING}`,
    "when only another event shows that the undoing command has run": `
      event other
      ${to.host}
      ${recording("b", changeBack("b"), "cmd-set-event b other", change("b"))}
      submit q b,c
      poll other
      ${to.seen}
      reset b
      reset c ${STILL_PENDING}`,
    "when the command that undoes the host's state has finished": `
      ${to.host}
      ${recording("c", changeBack("c"))}
      ${recording("b", change("b"))}
      submit q c fence=f
      submit q a,b
      wait f
      reset a ${STILL_PENDING}
      ${to.seen}
      reset a
      reset b`,
    "when the command that undoes the host's state was seen to run": `
      ${to.host}
      ${recording("a", changeBack("a"))}
      ${recording("b", change("b"))}
      submit q a,b
      ${from.seen}
      reset a
      reset b ${STILL_PENDING}
      ${to.seen}
      reset b`,
  });
}

function changesBy(command: string, to: typeof SET, from: typeof SET) {
  const forms = { [command]: "", [`${command}2`]: "v2", [`${command}2KHR`]: "v2 khr" };
  return forEach(forms, (form) => changes(to, from, form));
}

export const EVENTS: Suite = {
  testDriver: after(QUEUES, {
    ...changesBy("vkCmdSetEvent", SET, RESET),
    ...changesBy("vkCmdResetEvent", RESET, SET),
    ...forEach({ vkSetEvent: [SET, RESET], vkResetEvent: [RESET, SET] } as const, ([to, from]) =>
      after(`event e\n${from.host}\n${to.host} returns=OUT_OF_DEVICE_MEMORY`, {
        "a failure does not explain what is seen": `
          ${recording("b", `${to.command} b e`)}
          submit q a,b
          reset a ${STILL_PENDING}
          ${to.seen}
          reset a
          reset b`,
        "after a failure, the state before it does": `
          ${recording("b", `${from.command} b e`)}
          submit q a,b
          ${from.seen}
          reset a ${STILL_PENDING}`,
      }),
    ),
    "a new event is reset already": `
      event e
      ${recording("b", "cmd-reset-event b e")}
      submit q a,b
      ${RESET.seen}
      reset a ${STILL_PENDING}`,
    "a new event with the handle of a set one is reset already": `
      event e
      set-event e
      destroy e
      event e
      ${recording("b", "cmd-reset-event b e")}
      submit q a,b
      ${RESET.seen}
      reset a ${STILL_PENDING}`,
    "a polling loop that misses many times, and then sees the reset": `
      event e
      set-event e
      ${recording("b", "cmd-reset-event b e")}
      submit q b
      ${repeat(3, () => SET.seen)}
      ${RESET.seen}
      reset b`,
    "two events seen reset from one call site": `
      event e
      event other
      set-event e
      ${recording("b", "cmd-reset-event b e")}
      submit q b
      poll other returns=EVENT_RESET
      ${RESET.seen}
      reset b`,
  }),
};
