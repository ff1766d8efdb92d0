import type { CallSite, Submission, Transition } from "../api/views";

const LENGTH = 8;

type Slot = { -readonly [Key in keyof CallSite]: CallSite[Key] } & {
  event: string;
  state: Transition["state"];
  submission: Submission | undefined;
};

/**
 * A buffer's last transitions. Slots are overwritten in place: with many buffers in rotation, new
 * objects would live just long enough to cost the garbage collector more than all the checking.
 */
export class History {
  private readonly slots: Slot[] = [];
  private count = 0;

  add(event: string, state: Transition["state"], call: CallSite, submission?: Submission): void {
    const { command, number, thread, address, stack } = call;
    const slot = this.count >= LENGTH ? this.slots[this.count % LENGTH] : undefined;
    this.count++;
    if (!slot) {
      this.slots.push({ event, state, submission, command, number, thread, address, stack });
      return;
    }
    slot.event = event;
    slot.state = state;
    slot.submission = submission;
    slot.command = command;
    slot.number = number;
    slot.thread = thread;
    slot.address = address;
    slot.stack = stack;
  }

  /** Oldest first. */
  list(): Transition[] {
    const oldest = this.count % this.slots.length;
    return [...this.slots.slice(oldest), ...this.slots.slice(0, oldest)].map(
      ({ event, state, submission, ...call }) => ({ event, state, submission, call }),
    );
  }
}
