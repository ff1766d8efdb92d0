export const STILL_PENDING = "=> vkResetCommandBuffer-commandBuffer-00045";
export const FENCE_PENDING = "=> vkResetFences-pFences-01123";
export const FENCE_SIGNALLED = "=> vkQueueSubmit-fence-00063";

/** Includes a legal round, so that the shim has learnt every call before a script relies on it. */
export const ONE_QUEUE = `
  pool p flags=reset
  allocate p a,b,c
  fence f,g
  semaphore s,r
  semaphore t,u timeline=0
  record a,b,c
  submit q a
  submit q b fence=f
  submit q c
  idle q
  wait f
  reset-fence f
  reset a
  record a`;

export const QUEUES = `${ONE_QUEUE}
  queue q1 index=1
  queue q2 index=2`;
