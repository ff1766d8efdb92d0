// What the model merges or drops to stay small must cause no finding, and hide none in silence.
import { mismatches } from "../harness/mismatches";
import { MODES, runScripts } from "../harness/puppet";
import { LIMIT_REACHED } from "../../src/model/basics/limits";

const PAST_THE_CAP = 4200;
const times = (lines: (n: number) => string, count = PAST_THE_CAP) =>
  Array.from({ length: count }, (_, index) => lines(index + 1)).join("\n");
const SET_UP = `device d
  queue q
  queue other index=1
  queue third index=2
  pool p flags=reset
  allocate p a,b,c
  record a,b,c
  fence f,g
  semaphore s
  semaphore t,u,v timeline=0`;
const PENDING = "=> vkResetCommandBuffer-commandBuffer-00045";

/** Each queue waits for the other, from round `first` on. */
const pingPong = (first: number, count: number) =>
  times((round) => {
    const n = first + round - 1;
    return `submit q - wait=u:${n - 1} signal=t:${n}\nsubmit other - wait=t:${n} signal=u:${n}`;
  }, count);

const oneWay = (first: number, count: number) =>
  times((round) => {
    const n = first + round - 1;
    return `submit other - signal=u:${n}\nsubmit q - wait=u:${n} signal=t:${n}`;
  }, count);

const SETTER = `event e
  begin c flags=simultaneous
  cmd-set-event c e
  end c`;

/** Waits that either of two fences could have ended. The first two stay unsettled. */
const UNSETTLED = `submit q a fence=f
  submit other b fence=g
  wait f,g any
  ${times((n) => `submit third - signal=v:${n}\nsubmit other - signal=u:${n}\nwait-value u:${n},v:${n} any`, 70)}`;

const LOSSLESS: Record<string, string> = {
  "a wait for an old timeline value proves its signal, and no more": `
    submit q a signal=t:1
    ${times((n) => `submit q - signal=t:${n + 1}`, 100)}
    submit q b signal=t:200
    submit q - signal=t:201
    submit q - signal=t:202 fence=f
    ${times((n) => `submit q - signal=t:${n + 202}`)}
    signal t:2 => VkSemaphoreSignalInfo-value-03259
    wait-value t:1
    reset a
    wait-value t:50
    reset b ${PENDING}
    wait-value t:200
    reset b
    reset-fence f => vkResetFences-pFences-01123`,
  "an old wait proves its signaller, once it is proven itself": `
    submit other a signal=s
    submit q b wait=s fence=f
    ${times((n) => `submit third - signal=t:${n}\nsubmit q - wait=t:${n}`)}
    reset a ${PENDING}
    wait f
    reset a`,
  "an old wait proves a signaller that comes later": `
    submit q b wait=t:1 fence=f
    ${times((n) => `submit q - wait=t:${n + 1}`)}
    submit other a signal=t:1
    reset a ${PENDING}
    wait f
    reset a`,
  "a buffer stays pending through any number of later submissions": `
    submit q a
    ${times((n) => `submit q - signal=t:${n}`)}
    reset a ${PENDING}`,
  "two queues that wait for each other": `
    ${pingPong(1, 100)}
    submit other a
    ${pingPong(101, 100)}
    submit q b
    ${pingPong(201, PAST_THE_CAP)}
    wait-value t:50
    reset a ${PENDING}
    wait-value t:150
    reset a
    reset b ${PENDING}
    wait-value u:250
    reset b`,
  "a wait for any of two, behind thousands of waits": `
    submit third c
    ${pingPong(1, PAST_THE_CAP)}
    submit q a fence=f
    submit other b fence=g
    wait f,g any
    reset a ${PENDING}
    reset b ${PENDING}
    reset c ${PENDING}`,
  "an unpromised value blocks through thousands of waits": `
    submit q - wait=v:1
    ${pingPong(1, PAST_THE_CAP)}
    submit other - signal=s
    submit third - wait=s => vkQueueSubmit-pWaitSemaphores-03238
    signal v:1
    submit third - wait=s`,
  "an unpromised value blocks, whatever others are waited for": `
    submit q - wait=v:1 signal=s
    ${times((n) => `submit other - wait=t:${n}`, 100)}
    submit third - wait=s => vkQueueSubmit-pWaitSemaphores-03238
    signal v:1
    signal t:100
    submit third - wait=s`,
  "one wait for any of two, over and over": `
    submit q a fence=f
    submit other b fence=g
    ${times(() => "wait f,g any", 100)}
    reset a ${PENDING}
    poll f returns=NOT_READY
    reset b
    reset a ${PENDING}`,
  "many unsettled waits prove nothing": `
    ${UNSETTLED}
    reset a ${PENDING}`,
  "a wait for an old present proves that one, and no more": `
    swapchain w mode=shared-demand
    submit q a signal=s
    present q w wait=s id=1
    ${times((n) => `submit q ${n === 100 ? "b" : "-"} signal=s\npresent q w wait=s id=${n + 1}`)}
    wait-present w id=1
    reset a
    wait-present w id=50
    reset b ${PENDING}
    wait-present w id=150
    reset b`,
  "an acquire's fence stays pending through many others": `
    swapchain w
    acquire w fence=f
    ${times((n) => `fence f${n}\nacquire w fence=f${n}`, 200)}
    reset-fence f => vkResetFences-pFences-01123
    idle d
    reset-fence f`,
  "a poll proves the first of many changes of an event": `
    ${SETTER}
    submit q a,c,b
    ${times(() => "submit q c", 500)}
    poll e
    reset a
    reset b ${PENDING}`,
  "an event command counts after thousands of others in its buffer": `
    event e
    event busy
    begin c
    cmd-set-event c e
    ${times(() => "cmd-set-event c busy\ncmd-reset-event c busy", 2500)}
    end c
    submit q a,c
    reset a ${PENDING}
    poll e
    reset a`,
};

/** The script, and the limit that it reaches with its last wait, which may prove too much. */
const LOSSY: Record<string, readonly [script: string, limit: string]> = {
  "a wait among merged ones, which leads on to a third queue": [
    `${oneWay(1, 100)}
    submit third a signal=s
    submit other - wait=s
    ${oneWay(101, 100)}
    submit other - signal=s
    ${oneWay(201, PAST_THE_CAP)}
    wait-value t:50`,
    "thousands of semaphore waits",
  ],
  "a miss that may settle a forgotten wait": [
    `${UNSETTLED}
    poll g returns=NOT_READY
    reset a`,
    "more than 64 waits",
  ],
  "a poll for a change that was dropped": [
    `${SETTER}
    submit q c fence=f
    ${times((n) => `submit q ${n === 10 ? "a" : "c"}`, 500)}
    wait f
    reset-event e
    poll e`,
    "an event was polled",
  ],
  "a value that another queue may have among its merged signals": [
    `${times((n) => `submit q - signal=t:${2 * n}`)}
    submit other - signal=t:100`,
    "a timeline was given a value",
  ],
};

function run(script: string, environment: NodeJS.ProcessEnv): string {
  const { outcomes, exit, stderr } = runScripts([`${SET_UP}\n${script}`], { environment });
  expect(mismatches(outcomes.flat())).toEqual([]);
  expect(exit).toBe(0);
  return stderr;
}

test.each(Object.keys(LOSSLESS))("%s", (name) => {
  expect(run(LOSSLESS[name]!, {})).toBe("");
});

test.each(Object.keys(LOSSLESS).slice(0, 4))("when every call asks, %s", (name) => {
  expect(run(LOSSLESS[name]!, MODES["always ask"]!)).toBe("");
});

test.each(Object.keys(LOSSY))("%s is said to reach a limit", (name) => {
  const [script, limit] = LOSSY[name]!;
  // A mistake waits for the checker, which has then read the whole log.
  const mistake = "end a => vkEndCommandBuffer-commandBuffer-00059";
  expect(run(`${script}\n${mistake}`, {})).toMatch(new RegExp(`${LIMIT_REACHED}.*${limit}`));
});
