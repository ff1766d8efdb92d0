/** A frame whose fence has been seen, and whose present waits on `s`. */
export const presented = (options = "", swapchain = "w") => `
  acquire ${swapchain} gives=0 signal=r
  submit q - wait=r signal=s fence=f
  present q ${swapchain} image=0 wait=s ${options}
  wait f
  reset-fence f`;

/** What the present is given, and what then ends its hold. */
export const RELEASES: Record<string, readonly [options: string, release: string]> = {
  "its image is acquired again": ["", "acquire w gives=0 signal=r"],
  "its fence is waited on": ["fence=g", "wait g"],
  "its fence is polled": ["fence=g", "poll g"],
  "its id is waited on": ["id=1", "wait-present w id=1"],
  "its queue is idle": ["", "idle q"],
  "the device is idle": ["", "idle d"],
  "a swapchain is created": ["", "swapchain next"],
  "its swapchain is destroyed": ["", "destroy w"],
};
