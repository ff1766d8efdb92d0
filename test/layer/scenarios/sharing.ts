// Imports and exports: how long each lasts, and how much work it excuses.
import { after, forEach, type Suite } from "../../harness/suite";
import { FENCE_PENDING, FENCE_SIGNALLED, QUEUES, STILL_PENDING } from "../../setups/pending";

const FENCE_IS_CHECKED = `
  submit q c fence=f
  reset c ${STILL_PENDING}
  reset-fence f ${FENCE_PENDING}
  submit q - fence=f => vkQueueSubmit-fence-00064
  wait f
  reset c
  submit q - fence=f ${FENCE_SIGNALLED}`;

const SEMAPHORE_IS_CHECKED = `
  submit q c signal=s
  reset c ${STILL_PENDING}
  submit q2 - wait=s fence=g
  wait g
  reset c`;

const TEMPORARY = {
  "an opaque fd": "temporary",
  "a sync fd": "temporary sync-fd",
  "a Windows handle": "temporary win32",
};

export const SHARING: Suite = {
  testDriver: after(QUEUES, {
    ...forEach(TEMPORARY, (temporary) => ({
      "a fence's temporary import ends at its reset": `
        import f ${temporary}
        wait f
        reset-fence f
        ${FENCE_IS_CHECKED}`,
      "one reset ends two temporary imports": `
        import f ${temporary}
        import f ${temporary}
        reset-fence g,f
        ${FENCE_IS_CHECKED}`,
      "the reset that ends an import unsignals the fence's own payload": `
        submit q a fence=f
        wait f
        import f ${temporary}
        reset-fence f
        ${FENCE_IS_CHECKED}`,
      ...forEach(
        {
          vkQueueSubmit: "submit q1 -",
          vkQueueSubmit2: "submit2 q1 -",
          vkQueueBindSparse: "bind-sparse q1",
          vkQueuePresentKHR: "present q1 w",
        },
        (waiter) => ({
          "a semaphore's temporary import ends at its next wait": `
            swapchain w
            import s ${temporary}
            ${waiter} wait=s
            ${SEMAPHORE_IS_CHECKED}`,
        }),
      ),
      "a batch waits on the import, and signals the semaphore's own payload": `
        import s ${temporary}
        submit q a wait=s signal=s
        reset a ${STILL_PENDING}
        submit q1 - wait=s fence=f
        wait f
        reset a`,
      "an import for each frame excuses no frame": `
        import s ${temporary}
        submit q a wait=s fence=f
        wait f
        reset-fence f
        import s ${temporary}
        submit q a wait=s fence=f
        reset a ${STILL_PENDING}`,
    })),
    "a temporarily imported fence is shared until its reset": `
      import f temporary
      submit q a fence=f
      reset a
      wait f
      submit q b
      reset-fence f
      reset b ${STILL_PENDING}
      ${FENCE_IS_CHECKED}`,
    "a temporarily imported semaphore is shared until its next wait": `
      import s temporary
      submit q a signal=s
      reset a
      submit q1 - wait=s
      ${SEMAPHORE_IS_CHECKED}`,
    "exporting a temporary payload does not share the fence's own": `
      import f temporary
      export f
      reset-fence f
      ${FENCE_IS_CHECKED}`,
    "exporting a temporary payload does not share the semaphore's own": `
      import s temporary
      export s
      submit q1 - wait=s
      ${SEMAPHORE_IS_CHECKED}`,

    "a fence's sync fd proves that one signal, and unsignals the fence": `
      submit q a fence=f
      submit q b
      reset a ${STILL_PENDING}
      export f sync-fd
      reset a
      reset b ${STILL_PENDING}
      ${FENCE_IS_CHECKED}`,
    "a sync fd unsignals a fence that was seen signalled": `
      submit q a fence=f
      wait f
      export f sync-fd
      ${FENCE_IS_CHECKED}`,
    "a sync fd for each frame excuses only the frames exported": `
      submit q a fence=f
      export f sync-fd
      submit q a fence=f
      export f sync-fd
      submit q a fence=f
      reset a ${STILL_PENDING}
      export f sync-fd
      reset a`,
    "a wait from before the sync fd proves no later submission": `
      submit q a fence=f
      worker: wait f hold
      export f sync-fd
      submit q b fence=f
      release
      reset b ${STILL_PENDING}`,
    "a semaphore's sync fd proves that one signal, and unsignals the semaphore": `
      submit q1 a signal=s
      submit q1 b
      reset a ${STILL_PENDING}
      export s sync-fd
      reset a
      reset b ${STILL_PENDING}
      ${SEMAPHORE_IS_CHECKED}`,
    "a sync fd proves what its signal waited on": `
      submit q1 a signal=r
      submit q2 b wait=r fence=f
      export f sync-fd
      reset a`,
    "a sync fd ends a fence's temporary import": `
      import f temporary sync-fd
      export f sync-fd
      ${FENCE_IS_CHECKED}`,
    "a sync fd ends a semaphore's temporary import": `
      import s temporary sync-fd
      export s sync-fd
      ${SEMAPHORE_IS_CHECKED}`,
    "a failed export or import changes nothing": `
      submit q a fence=f
      submit q1 b signal=s
      export f sync-fd returns=OUT_OF_MEMORY
      export s sync-fd returns=OUT_OF_MEMORY
      import g temporary returns=OUT_OF_MEMORY
      submit q2 c fence=g
      reset a ${STILL_PENDING}
      reset b ${STILL_PENDING}
      reset c ${STILL_PENDING}
      reset-fence f ${FENCE_PENDING}`,

    ...forEach({ "an opaque export": "export", "a permanent import": "import" }, (share) => ({
      "a fence stays shared through resets, temporary imports and sync fds": `
        ${share} f
        reset-fence f
        submit q a fence=f
        reset a
        import f temporary sync-fd
        reset-fence f
        submit q b fence=f
        reset b
        export f sync-fd
        submit q c fence=f
        reset c`,
      "a semaphore stays shared through waits, temporary imports and sync fds": `
        ${share} s
        submit q1 - wait=s
        submit q a signal=s
        reset a
        import s temporary sync-fd
        submit q1 - wait=s
        submit q1 - wait=s
        submit q b signal=s
        reset b
        export s sync-fd
        submit q c signal=s
        reset c`,
      "the next object with that handle is not shared": `
        ${share} f
        ${share} s
        destroy f
        destroy s
        fence f
        semaphore s
        ${FENCE_IS_CHECKED}
        record c
        ${SEMAPHORE_IS_CHECKED}`,
    })),
    "a permanent import outlasts the temporary one before it": `
      import f temporary
      import f
      reset-fence f
      submit q a fence=f
      reset a`,
  }),
};
