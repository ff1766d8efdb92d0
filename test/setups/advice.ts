import { repeat } from "../harness/script";

export const WITH_ADVICE = { VK_VKPOOL_VALIDATION_POOL_ADVICE: "true" };

export const FRAME = "submit q a\nidle q";

// Each of these ends with the destruction of a pool, which is when advice comes.
export const longLived = (flags: string) =>
  `pool p flags=${flags}\nallocate p a\nrecord a\n${repeat(40, () => FRAME)}\ndestroy p`;

export const shortLived = (flags: string, reset: string) =>
  `pool p flags=${flags}\nallocate p a\n${repeat(20, () => `record a\n${FRAME}\n${reset}`)}\ndestroy p`;

export const poolEachFrame = (frames: number) =>
  repeat(frames, () => `pool p\nallocate p a\nrecord a\n${FRAME}\ndestroy p`);
