// Work that can be awaited out of sight counts as finished, but that explains no other wait.
import { after, forEach, type Suite } from "../../harness/suite";
import { QUEUES, STILL_PENDING } from "../../setups/pending";

const ONLY_A_IS_PROVEN = `
  reset a
  reset c ${STILL_PENDING}`;

export const PRESUMED: Suite = {
  testDriver: after(QUEUES, {
    ...forEach(
      {
        "waits on and signals a shared timeline":
          "import u\nsubmit q1 b wait=u:1 signal=u:2 fence=g",
        "goes from one sync fd to another":
          "import s temporary sync-fd\nsubmit q1 b wait=s signal=r fence=g\nexport r sync-fd",
        "is followed by an exported signal":
          "submit q1 b fence=g\nsubmit q1 - signal=r\nexport r sync-fd",
        "follows presumed work on its queue":
          "import u\nsubmit q1 - wait=u:1 signal=u:2\nsubmit q1 b fence=g",
        "waits on presumed work":
          "import u\nsubmit q2 - wait=u:1 signal=u:2,s\nsubmit q1 b wait=s fence=g",
      },
      (candidate) => ({
        "the other candidate of a wait-any is proven": `
          submit q a fence=f
          submit q c
          ${candidate}
          reset a ${STILL_PENDING}
          wait f,g any
          reset-fence f
          ${ONLY_A_IS_PROVEN}`,
      }),
    ),
    ...forEach(
      {
        "an exported fence": "export g\nsubmit q1 b wait=u:1 signal=t:2 fence=g",
        "a twin semaphore": "semaphore x twin=s\nsubmit q1 b wait=u:1 signal=t:2,s",
      },
      (blocked) => ({
        "a higher value from blocked work does not explain the host's wait": `
          submit q a signal=t:1
          submit q c
          ${blocked}
          reset a ${STILL_PENDING}
          wait-value t:1
          ${ONLY_A_IS_PROVEN}`,
        "nor a queue's wait": `
          submit q a signal=t:1
          submit q c
          ${blocked}
          submit q2 - wait=t:1 fence=f
          wait f
          ${ONLY_A_IS_PROVEN}`,
      }),
    ),
    "nor is it what set an event": `
      event e
      import u
      begin a
      cmd-set-event a e
      end a
      begin b
      cmd-set-event b e
      end b
      submit q1 b wait=u:1 signal=u:2
      submit q a,c
      poll e
      ${ONLY_A_IS_PROVEN}`,
    ...forEach(
      {
        "waits on a shared semaphore": "import s\nsubmit q1 b wait=s",
        "follows presumed work": "export s\nsubmit q1 - signal=s\nsubmit q1 b",
      },
      (submit) => ({
        "it is what ended the wait, if the other fence then misses": `
          submit q a fence=f
          ${submit} fence=g
          wait f,g any
          reset b ${STILL_PENDING}
          poll f returns=NOT_READY
          reset b`,
        "or the other value": `
          submit q a signal=t:1
          ${submit} signal=u:1
          wait-value t:1,u:1 any
          reset b ${STILL_PENDING}
          poll t gives=0
          reset b`,
      }),
    ),
    "once it is seen finished, its queue explains waits again": `
      export r
      submit q1 - signal=r
      idle q1
      submit q a fence=f
      submit q1 b fence=g
      wait f,g any
      reset a ${STILL_PENDING}`,
  }),
};
