// Waits that any of several candidates could have ended.
import { after, forEach, type Suite } from "../../harness/suite";
import { QUEUES, STILL_PENDING } from "../../setups/pending";

const TWO_FENCES = `
  submit q a fence=f
  submit q1 b fence=g`;

const THREE_FENCES = `${TWO_FENCES}
  fence h
  submit q2 c fence=h
  wait f,g,h any`;

const TWO_VALUES = `
  submit q a signal=t:2
  submit q1 b signal=u:2`;

const ONLY_A_IS_PROVEN = `
  reset a
  reset b ${STILL_PENDING}`;

const NEITHER_IS_PROVEN = `
  reset a ${STILL_PENDING}
  reset b ${STILL_PENDING}`;

const MISSES = {
  "a poll of a fence": [TWO_FENCES, "wait f,g any", "poll g returns=NOT_READY"],
  "a timeout on a fence": [TWO_FENCES, "wait f,g any", "wait g returns=TIMEOUT"],
  "a counter read": [TWO_VALUES, "wait-value t:2,u:2 any", "poll u gives=0"],
  "a timeout on the value": [
    TWO_VALUES,
    "wait-value t:2,u:2 any",
    "wait-value u:2 returns=TIMEOUT",
  ],
  "a timeout on a lower value": [
    TWO_VALUES,
    "wait-value t:2,u:2 any khr",
    "wait-value u:1 returns=TIMEOUT",
  ],
};

export const ELIMINATION: Suite = {
  testDriver: after(QUEUES, {
    ...forEach(MISSES, ([submissions, wait, miss]) => ({
      "after the wait, it leaves the other candidate": `${submissions}
        ${wait}
        ${NEITHER_IS_PROVEN}
        ${miss}
        ${ONLY_A_IS_PROVEN}`,
      "before the wait, it proves nothing": `${submissions}
        ${miss}
        ${wait}
        ${NEITHER_IS_PROVEN}`,
      "before and after the wait": `${submissions}
        ${miss}
        ${miss}
        ${wait}
        ${miss}
        ${ONLY_A_IS_PROVEN}`,
      "begun before the wait and returning after it, it proves nothing": `${submissions}
        worker: ${miss} hold
        ${wait}
        release
        ${NEITHER_IS_PROVEN}`,
      "during the wait, it proves nothing": `${submissions}
        worker: ${wait} hold
        ${miss}
        release
        ${NEITHER_IS_PROVEN}`,
      "on another thread, after other work": `${submissions}
        ${wait}
        submit q2 c
        idle q2
        worker: ${miss}
        ${ONLY_A_IS_PROVEN}`,
    })),
    "an event that the other candidate has yet to set": `
      event e
      begin b
      cmd-set-event b e
      end b
      ${TWO_FENCES}
      wait f,g any
      ${NEITHER_IS_PROVEN}
      poll e returns=EVENT_RESET
      ${ONLY_A_IS_PROVEN}`,
    "an event that the other candidate may have set and reset": `
      event e
      begin b
      cmd-set-event b e
      cmd-reset-event b e stages=top
      end b
      ${TWO_FENCES}
      wait f,g any
      poll e returns=EVENT_RESET
      ${NEITHER_IS_PROVEN}`,
    "the fence that is left may be reset": `${TWO_FENCES}
      wait f,g any
      poll g returns=NOT_READY
      reset-fence f
      reset-fence g => vkResetFences-pFences-01123`,
    "polls from one call site, one after another": `${THREE_FENCES}
      poll g returns=NOT_READY
      poll g returns=NOT_READY
      poll h returns=NOT_READY
      ${ONLY_A_IS_PROVEN}`,
    "counter reads from one call site, one after another": `${TWO_VALUES}
      semaphore v timeline=0
      submit q2 c signal=v:1
      wait-value t:2,u:2,v:1 any
      poll u gives=0
      poll v gives=0
      ${ONLY_A_IS_PROVEN}`,
    "timeouts on two values from one call site": `${TWO_VALUES}
      wait-value t:2,u:2 any
      wait-value u:3 returns=TIMEOUT
      wait-value u:2 returns=TIMEOUT
      ${ONLY_A_IS_PROVEN}`,
    "one miss among three candidates leaves two": `${THREE_FENCES}
      poll h returns=NOT_READY
      ${NEITHER_IS_PROVEN}
      poll g returns=NOT_READY
      ${ONLY_A_IS_PROVEN}`,
    "the candidates that are left prove what they share": `
      fence h
      submit q a fence=f
      submit q b fence=g
      submit q1 c fence=h
      wait f,g,h any
      reset a ${STILL_PENDING}
      poll h returns=NOT_READY
      ${ONLY_A_IS_PROVEN}`,
    "a wait for any that times out misses all of its fences": `${THREE_FENCES}
      wait g,h any returns=TIMEOUT
      ${ONLY_A_IS_PROVEN}`,
    "a wait for all that times out misses none in particular": `${THREE_FENCES}
      wait g,h returns=TIMEOUT
      ${NEITHER_IS_PROVEN}`,
    "two waits are open at once": `${TWO_FENCES}
      fence h
      submit q2 c fence=h
      wait f,g any
      wait h,g any
      poll g returns=NOT_READY
      reset c
      ${ONLY_A_IS_PROVEN}`,
    "the candidate that is left proves what it waited on": `
      submit q2 a signal=s
      submit q c wait=s fence=f
      submit q1 b fence=g
      wait f,g any
      poll g returns=NOT_READY
      ${ONLY_A_IS_PROVEN}`,
    ...forEach(
      {
        "a reset": "reset-fence g",
        "a reset and a new submission": "reset-fence g\nsubmit q1 c fence=g",
        "a sync fd": "export g sync-fd",
        "a temporary import": "import g temporary sync-fd",
        "a new fence with that handle": "destroy g\nfence g",
      },
      (between) => ({
        "the miss that follows is of another signal": `${TWO_FENCES}
          wait f,g any
          idle q1
          ${between}
          poll g returns=NOT_READY
          reset a ${STILL_PENDING}`,
      }),
    ),
    "a failure, or a miss of another fence, eliminates nothing": `${TWO_FENCES}
      fence h
      wait f,g any
      poll g returns=OUT_OF_MEMORY
      wait g returns=OUT_OF_MEMORY
      poll h returns=NOT_READY
      ${NEITHER_IS_PROVEN}`,
    "a miss of a higher value, or a counter that got there, eliminates nothing": `${TWO_VALUES}
      wait-value t:2,u:2 any
      wait-value u:3 returns=TIMEOUT
      poll u gives=2
      reset a ${STILL_PENDING}`,
    "a miss after a wait that timed out proves nothing": `${TWO_FENCES}
      wait f,g any returns=TIMEOUT
      poll g returns=NOT_READY
      ${NEITHER_IS_PROVEN}`,
  }),
};

/** Each makes g a candidate that depends on the world outside. */
const PERHAPS_BLOCKED = {
  "an imported semaphore": "import s\nsubmit q1 b wait=s fence=g",
  "an exported semaphore": "export s\nsubmit2 q1 b wait=s fence=g",
  "a temporarily imported semaphore": "import s temporary sync-fd\nsubmit q1 b wait=s fence=g",
  "a semaphore with a twin": "semaphore x twin=s\nsubmit q2 - signal=s\nsubmit q1 b wait=x fence=g",
  "a shared timeline": "export t\nsubmit q1 b wait=t:1 fence=g",
  "a sparse bind that waits on a shared semaphore": "import s\nbind-sparse q1 wait=s fence=g",
  "earlier work that waits on a shared semaphore":
    "import s\nsubmit q1 - wait=s\nsubmit q1 b fence=g",
  "a signaller that waits on a shared semaphore":
    "import s\nsubmit q2 - wait=s signal=r\nsubmit q1 b wait=r fence=g",
  "an imported fence": "import g",
  "a temporarily imported fence": "import g temporary sync-fd",
  "an exported fence": "export g",
};

export const UNKNOWN_CANDIDATES: Suite = {
  testDriver: after(QUEUES, {
    ...forEach(PERHAPS_BLOCKED, (candidate) => ({
      "the other candidate is proven, and no more": `
        submit q a fence=f
        submit q c
        ${candidate}
        reset a ${STILL_PENDING}
        wait f,g any
        reset a
        reset c ${STILL_PENDING}`,
    })),
    "a value of a shared timeline": `
      import u
      submit q a signal=t:1
      submit q b
      wait-value t:1,u:1 any
      ${ONLY_A_IS_PROVEN}`,
    "a value whose signaller waits on a shared semaphore": `
      import s
      submit q a signal=t:1
      submit q1 b wait=s signal=u:1
      wait-value t:1,u:1 any
      ${ONLY_A_IS_PROVEN}`,
    "several others prove only what they share": `
      fence h
      import h
      submit q a fence=f
      submit q b fence=g
      wait f,g,h any
      ${ONLY_A_IS_PROVEN}`,
    "a candidate whose semaphore is private and signalled is not blocked": `
      submit q a fence=f
      submit q2 - signal=s
      submit q1 b wait=s fence=g
      wait f,g any
      ${NEITHER_IS_PROVEN}`,
    "nor is one whose shared wait is known to be over": `
      import s
      submit q1 - wait=s
      idle q1
      ${TWO_FENCES}
      wait f,g any
      ${NEITHER_IS_PROVEN}`,
    "nor is a fence whose import has ended": `
      import g temporary sync-fd
      reset-fence g
      ${TWO_FENCES}
      wait f,g any
      ${NEITHER_IS_PROVEN}`,
  }),
};
