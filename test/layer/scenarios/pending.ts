// What proves that a submission has finished, and what does not. Resetting a buffer is the probe.
import { after, type Suite } from "../../harness/suite";
import { ONE_QUEUE, QUEUES, STILL_PENDING } from "../../setups/pending";

const eventSetBy = (command: string) => `
  event e
  begin b
  ${command}
  end b
  submit q a
  submit q b
  submit q c`;

export const PENDING: Suite = {
  anyDriver: after(ONE_QUEUE, {
    "a fence proves its submission and earlier ones, not later ones": `
      submit q a
      submit q b fence=f
      submit q c
      reset a ${STILL_PENDING}
      wait f
      reset a
      reset b
      reset c ${STILL_PENDING}`,
    "a fence of an empty submit": `
      submit q a
      submit q - batches=0 fence=f
      reset a ${STILL_PENDING}
      wait f
      reset a`,
    "a fence covers every batch of its call": `
      submit q a + b fence=f
      wait f
      reset-pool p`,
    "a fence that was created signalled proves nothing": `
      fence h signaled
      submit q a
      wait h
      reset a ${STILL_PENDING}`,
    "an idle queue or device proves what was submitted before": `
      submit q a
      idle q
      submit q b
      reset a
      reset b ${STILL_PENDING}
      idle d
      submit q c
      reset b
      reset c ${STILL_PENDING}`,
    "a timeline value proves its signaller and earlier work, not later batches": `
      submit q a
      submit q b signal=t:2 + c signal=t:3
      wait-value t:0
      reset a ${STILL_PENDING}
      wait-value t:2
      reset a
      reset b
      reset c ${STILL_PENDING}
      wait-value t:3 khr
      reset c`,
    "timeline values beyond 2^53": `
      submit q a signal=t:0x8000000000000000
      submit q b signal=t:0x8000000000000001
      wait-value t:0x8000000000000000
      reset a
      reset b ${STILL_PENDING}`,
    "a value that the host signalled proves nothing": `
      signal t:1
      signal t:2 khr
      submit q a signal=t:3
      wait-value t:2
      reset a ${STILL_PENDING}`,
    "a signal with a narrow stage mask is proof all the same": `
      submit2 q a signal=t:1 stages=vertex
      reset a ${STILL_PENDING}
      wait-value t:1
      reset a`,
    "a buffer submitted twice is pending until the last is proven": `
      record a flags=simultaneous
      submit q a fence=f
      submit q a fence=g
      wait f
      reset a ${STILL_PENDING}
      wait g
      reset a`,
    "a later fence frees an earlier one": `
      submit q a fence=f
      submit q b fence=g
      wait g
      reset-fence f
      submit q a fence=f`,
  }),
  testDriver: {
    ...after(QUEUES, {
      "a polled fence": `
        submit q a fence=f
        poll f returns=NOT_READY
        reset a ${STILL_PENDING}
        poll f
        reset a`,
      "a wait that times out or fails proves nothing": `
        submit q a signal=t:1 fence=f
        wait f returns=TIMEOUT
        wait-value t:1 returns=TIMEOUT
        wait f returns=OUT_OF_MEMORY
        idle q returns=OUT_OF_MEMORY
        idle d returns=OUT_OF_MEMORY
        reset a ${STILL_PENDING}`,
      ...Object.fromEntries(
        ["wait f", "poll f", "wait-value t:1", "idle q", "idle d"].map((wait) => [
          `a lost device counts as success: ${wait}`,
          `submit q a signal=t:1 fence=f
           reset a ${STILL_PENDING}
           ${wait} returns=DEVICE_LOST
           reset a`,
        ]),
      ),
      "a fence or an idle queue says nothing of another queue": `
        submit q1 b
        submit q a fence=f
        wait f
        idle q
        reset b ${STILL_PENDING}
        idle d
        reset b`,
      "a buffer on two queues is pending until both are proven": `
        record a flags=simultaneous
        submit q a
        submit q1 a
        idle q1
        reset a ${STILL_PENDING}
        reset-pool p => vkResetCommandPool-commandPool-00040
        idle q
        reset a`,
      "a sparse fence proves what it waited on, not other work": `
        submit q1 b signal=s
        submit q a
        bind-sparse q wait=s fence=f
        reset b ${STILL_PENDING}
        reset-fence f => vkResetFences-pFences-01123
        wait f
        reset b
        reset a ${STILL_PENDING}`,
      "a sparse fence proves earlier signal operations": `
        submit q a signal=s
        submit q b fence=g
        submit q c
        bind-sparse q fence=f
        wait f
        reset a
        reset b
        reset c ${STILL_PENDING}`,
      "proof passes through a sparse binding's semaphores": `
        submit q a signal=s
        bind-sparse q1 wait=s signal=t:1
        reset a ${STILL_PENDING}
        wait-value t:1
        reset a`,
      "a value that the counter steps over": `
        submit q a signal=t:2 + b signal=t:4
        wait-value t:1
        reset a
        reset b ${STILL_PENDING}
        wait-value t:3
        reset b`,
      "a polled counter": `
        submit q a signal=t:1
        submit q b signal=t:2
        poll t gives=0
        reset a ${STILL_PENDING}
        poll t gives=1
        reset a
        reset b ${STILL_PENDING}
        poll t gives=2 khr
        reset b`,
      "a value that several could have signalled proves what they share": `
        submit q a signal=u:1
        submit q1 b wait=u:1 signal=t:1
        submit q2 c wait=u:1 signal=t:2
        wait-value t:1
        reset a
        reset b ${STILL_PENDING}
        reset c ${STILL_PENDING}
        wait-value t:2
        reset c`,
      "proof runs from waiter to signaller, across queues": `
        submit q a signal=s
        submit q1 b wait=s signal=t:1
        submit q2 c wait=t:1 fence=f
        reset a ${STILL_PENDING}
        wait f
        reset-pool p`,
      "proof never runs from signaller to waiter": `
        submit q a signal=s fence=f
        submit q1 b wait=s
        wait f
        reset a
        reset b ${STILL_PENDING}`,
      "a waiter proves nothing submitted after its signaller": `
        submit q a signal=s + b
        submit q1 c wait=s
        idle q1
        reset a
        reset b ${STILL_PENDING}`,
      "a signal submitted after its wait": `
        submit q1 b wait=t:1 fence=f
        submit q a signal=t:1
        submit q c signal=t:2
        wait f
        reset a
        reset c ${STILL_PENDING}`,
      "a binary semaphore used again proves only the signal that was waited on": `
        submit q a signal=s
        submit q1 - wait=s signal=r fence=f
        submit q b wait=r signal=s
        wait f
        reset a
        reset b ${STILL_PENDING}`,
      "proof outlasts the semaphore that carried it": `
        submit q a signal=t:1
        submit q1 b wait=t:1 fence=f
        wait f
        destroy t
        reset a`,
      "a wait for any fence proves what all of them would": `
        submit q a signal=t:1
        submit q b fence=f
        submit q1 c wait=t:1 fence=g
        wait f,g any
        reset a
        reset b ${STILL_PENDING}
        reset c ${STILL_PENDING}
        wait f,g
        reset-pool p`,
      "a wait for any value proves what all of them would": `
        submit q a signal=t:1
        submit q b signal=u:1
        wait-value t:1,u:1 any
        reset a
        reset b ${STILL_PENDING}
        wait-value t:1,u:1
        reset b`,
      "a wait for any, with one candidate already signalled, proves nothing": `
        fence h signaled
        submit q a fence=f
        wait f,h any
        reset a ${STILL_PENDING}`,
      "a wait for any, with one candidate still blocked, proves the other": `
        submit q a wait=t:1 fence=f
        submit q1 b fence=g
        wait f,g any
        reset b
        signal t:1
        reset a ${STILL_PENDING}`,
      "a wait for any, with one candidate never submitted, proves the other": `
        submit q a fence=f
        wait f,g any
        reset a`,
      ...Object.fromEntries(
        ["", "v2", "v2 khr"].map((form) => [
          `an event set by a buffer's last command ${form}`.trim(),
          `${eventSetBy(`barrier b\ncmd-set-event b e ${form}`)}
           poll e returns=EVENT_RESET
           reset a ${STILL_PENDING}
           poll e
           reset a
           reset b
           reset c ${STILL_PENDING}`,
        ]),
      ),
      "an event set before a buffer's end proves only earlier buffers": `
        ${eventSetBy("cmd-set-event b e\nbarrier b")}
        poll e
        reset a
        reset b ${STILL_PENDING}`,
      "an event set at an early stage proves nothing": `
        ${eventSetBy("cmd-set-event b e stages=top")}
        poll e
        reset a ${STILL_PENDING}`,
      "an event that the host has set proves nothing": `
        event e
        record a
        begin b
        cmd-set-event b e
        end b
        set-event e
        submit q a,b
        poll e
        reset a ${STILL_PENDING}`,
      ...Object.fromEntries(
        ["export", "import"].flatMap((share) => [
          [
            `a fence after ${share} may be awaited elsewhere`,
            `${share} f
             submit q a fence=f
             submit q b
             reset a
             reset-fence f
             reset b ${STILL_PENDING}`,
          ],
          [
            `a semaphore after ${share} may be awaited elsewhere`,
            `${share} t
             submit q a signal=t:1
             submit q1 b
             reset a
             reset b ${STILL_PENDING}`,
          ],
        ]),
      ),
      "a fence or semaphore exported after its submission": `
        semaphore x exportable=opaque-fd
        submit q a fence=f
        submit q1 b signal=x
        export f returns=OUT_OF_MEMORY
        reset a ${STILL_PENDING}
        reset b ${STILL_PENDING}
        export f
        export x
        reset-pool p`,
    }),
  },
};
