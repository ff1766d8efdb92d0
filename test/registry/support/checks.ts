// What follows from a recording's holding an object, or not.
import { INVALID_AT_SUBMIT, IN_USE } from "./constants";
import type { CommandBuffer, Device, Handle } from "./device";

/** Ends `buffer`. Destroying the object is an error while that is pending, and spoils it later. */
export function expectHeld(vk: Device, buffer: CommandBuffer, object: Handle): void {
  vk.name(object, "held");
  buffer.end().submit();
  const raises = IN_USE[object.type];
  if (raises) vk.destroy(object, { raises, says: [/"held" \w+ while pending work uses it/] });
  vk.idle();
  vk.destroy(object);
  buffer.submit({ raises: INVALID_AT_SUBMIT, says: [/"held" that it uses was (destroyed|freed)/] });
}

/** Ends `buffer`, and destroys the object while that is pending, to no effect. */
export function expectNotHeld(vk: Device, buffer: CommandBuffer, object: Handle): void {
  buffer.end().submit();
  vk.destroy(object);
  vk.idle();
  buffer.submit();
}

export const expectHeldIf = (isHeld: boolean) => (isHeld ? expectHeld : expectNotHeld);
