// Submission by each of its three commands, and the fences that go with it.
import { after, type Suite } from "../../harness/suite";

const SUBMIT_IDS = {
  signalled: "vkQueueSubmit-fence-00063",
  fenceInUse: "vkQueueSubmit-fence-00064",
  notExecutable: "vkQueueSubmit-pCommandBuffers-00070",
  pending: "vkQueueSubmit-pCommandBuffers-00071",
  secondaryNotExecutable: "vkQueueSubmit-pCommandBuffers-00072",
  secondaryPending: "vkQueueSubmit-pCommandBuffers-00073",
  family: "vkQueueSubmit-pCommandBuffers-00074",
  queueUnprotected: "vkQueueSubmit-queue-06448",
  batches: "vkQueueSubmit-pSubmits-parameter",
  level: "VkSubmitInfo-pCommandBuffers-00075",
  bufferProtected: "VkSubmitInfo-pNext-04120",
  bufferUnprotected: "VkSubmitInfo-pNext-04148",
  foreign: "VkSubmitInfo-pCommandBufferInfos-09942",
  array: "VkSubmitInfo-pCommandBuffers-parameter",
  handle: "VkSubmitInfo-pCommandBuffers-parameter",
};

const SUBMIT2_IDS: typeof SUBMIT_IDS = {
  signalled: "vkQueueSubmit2-fence-04894",
  fenceInUse: "vkQueueSubmit2-fence-04895",
  notExecutable: "vkQueueSubmit2-commandBuffer-03874",
  pending: "vkQueueSubmit2-commandBuffer-03875",
  secondaryNotExecutable: "vkQueueSubmit2-commandBuffer-03876",
  secondaryPending: "vkQueueSubmit2-commandBuffer-03877",
  family: "vkQueueSubmit2-commandBuffer-03878",
  queueUnprotected: "vkQueueSubmit2-queue-06447",
  batches: "vkQueueSubmit2-pSubmits-parameter",
  level: "VkCommandBufferSubmitInfo-commandBuffer-03890",
  bufferProtected: "VkSubmitInfo2-flags-03887",
  bufferUnprotected: "VkSubmitInfo2-flags-03886",
  foreign: "VkSubmitInfo2-pCommandBufferInfos-09933",
  array: "VkSubmitInfo2-pCommandBufferInfos-parameter",
  handle: "VkCommandBufferSubmitInfo-commandBuffer-parameter",
};

/** Ends with every buffer executable and idle, and the fence unsignalled. */
const setup = (submit: string) => `
  pool p flags=reset
  allocate p a,b
  allocate p s level=secondary
  fence f
  record a,b,s
  ${submit} q a,b fence=f
  wait f
  reset-fence f`;

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(setup(submit), {
    "a signalled fence": `
      fence g signaled
      ${submit} q a fence=g => ${id.signalled}
      ${submit} q a fence=f
      wait f
      ${submit} q a fence=f => ${id.signalled}`,
    "a fence in use": `
      ${submit} q a fence=f
      ${submit} q b fence=f => ${id.fenceInUse}`,
    "a buffer that is initial or recording": `
      reset a
      ${submit} q a => ${id.notExecutable}
      begin a
      ${submit} q b + a => ${id.notExecutable}`,
    "a one-time buffer a second time": `
      record a flags=one-time
      ${submit} q a
      idle q
      ${submit} q a => ${id.notExecutable}`,
    "a pending buffer": `
      record b flags=simultaneous
      ${submit} q a,b
      ${submit} q b
      ${submit} q a => ${id.pending}`,
    "a buffer twice in one call": `
      record b flags=simultaneous
      ${submit} q b,b + b
      ${submit} q a,a => ${id.pending}
      ${submit} q a + a => ${id.pending}`,
    "a primary whose secondary was reset": `
      record a executes=s
      ${submit} q a
      idle q
      reset s
      ${submit} q a => ${id.notExecutable} ${id.secondaryNotExecutable}`,
    "a primary whose secondary was recorded again, or freed": `
      record a executes=s
      record s
      ${submit} q a => ${id.notExecutable}
      record a executes=s
      free p s
      ${submit} q a => ${id.notExecutable} ~ vkFreeCommandBuffers`,
    "a primary whose secondary is pending": `
      record s flags=simultaneous
      record a flags=simultaneous executes=s
      ${submit} q a
      ${submit} q a
      idle q
      record s
      record a flags=simultaneous executes=s
      ${submit} q a
      ${submit} q a => ${id.secondaryPending}`,
    "a pending primary with a secondary": `
      record a executes=s
      ${submit} q a
      ${submit} q a => ${id.pending}`,
    "a secondary": `
      ${submit} q s => ${id.level}`,
    "no batches": `
      ${submit} q - batches=0 info=null
      ${submit} q a info=null => ${id.batches}`,
    "no array of buffers": `
      ${submit} q - array=null
      ${submit} q a array=null => ${id.array}`,
    "a freed buffer": `
      free p b
      ${submit} q a,b => ${id.handle}
      ${submit} q a`,
  });

const onTestDriver = (submit: string, id: typeof SUBMIT_IDS) => ({
  "a queue of another family": `${setup(submit)}
    queue sibling index=1
    queue other family=compute
    ${submit} sibling b
    ${submit} other a => ${id.family}`,
  "protected and unprotected work": `
    device d features=protectedMemory protected-queues
    queue q
    queue guarded protected
    ${setup(submit)}
    pool secret flags=protected
    allocate secret c
    record c
    ${submit} guarded c protected=1
    ${submit} guarded a protected=0
    idle guarded
    ${submit} q c protected=1 => ${id.queueUnprotected}
    ${submit} guarded c => ${id.bufferProtected}
    ${submit} guarded c protected=0 => ${id.bufferProtected}
    ${submit} guarded c,a protected=1 => ${id.bufferUnprotected}`,
  "semaphores that a foreign engine cannot use": `
    device d features=dataGraph
    queue q family=arm
    pool near family=arm engines=default
    pool far family=arm engines=default|foreign
    allocate near a
    allocate far b
    record a,b flags=simultaneous
    semaphore plain,spare
    semaphore suitable exportable=opaque-fd
    semaphore unsuitable exportable=sync-fd
    ${submit} q a signal=plain
    ${submit} q b signal=suitable
    ${submit} q b wait=suitable
    ${submit} q b signal=spare => ${id.foreign}
    ${submit} q b wait=plain => ${id.foreign}
    ${submit} q b signal=unsuitable => ${id.foreign}
    ${submit} q b + a wait=plain`,
  "unreadable arrays and absurd counts": `${setup(submit)}
    ${submit} q a info=garbage => ${id.batches}
    ${submit} q a batches=0xffffffff => ${id.batches}
    ${submit} q a array=garbage => ${id.array}
    ${submit} q a count=0xffffffff => ${id.array}
    ${submit} q null => ${id.handle}
    ${submit} q garbage => ${id.handle}`,
  "a failed call is undone": `${setup(submit)}
    semaphore t timeline=0
    record a flags=one-time executes=s
    ${submit} q b
    ${submit} q a signal=t:1 fence=f returns=OUT_OF_MEMORY
    reset-fence f
    signal t:1
    wait-value t:1
    reset b => vkResetCommandBuffer-commandBuffer-00045
    ${submit} q a fence=f returns=OUT_OF_MEMORY
    ${submit} q a fence=f
    wait f
    record a
    ${submit} q a returns=OUT_OF_MEMORY
    reset-pool p`,
});

function everyCommand(scripts: (submit: string, id: typeof SUBMIT_IDS) => Record<string, string>) {
  const named = (command: string, submit: string, id: typeof SUBMIT_IDS) =>
    Object.entries(scripts(submit, id)).map(([name, script]) => [`${command}: ${name}`, script]);
  return Object.fromEntries([
    ...named("vkQueueSubmit", "submit", SUBMIT_IDS),
    ...named("vkQueueSubmit2", "submit2", SUBMIT2_IDS),
    ...named("vkQueueSubmit2KHR", "khr submit2", SUBMIT2_IDS),
  ]);
}

export const SUBMIT: Suite = {
  anyDriver: {
    ...everyCommand(onAnyDriver),
    ...after(setup("submit"), {
      "resetting a fence in use": `
        fence g
        submit q a fence=f
        reset-fence g
        reset-fence g,f => vkResetFences-pFences-01123
        wait f
        reset-fence g,f`,
      "destroying a fence in use": `
        fence g
        submit q a fence=f
        destroy g
        destroy f => vkDestroyFence-fence-01120
        idle q
        destroy f`,
    }),
  },
  testDriver: everyCommand(onTestDriver),
};
