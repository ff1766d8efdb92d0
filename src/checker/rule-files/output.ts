// What users' rules print. The checker has no streams of its own, so it goes out with the next reply.
import type { Message } from "../../bridge/reply";
import { notice } from "../output/messages";

const MOST_WAITING_MIB = 1;

export class RuleOutput {
  private waiting: string[] = [];
  private bytes = 0;
  private dropped = 0;

  print(chunk: Buffer): void {
    this.bytes += chunk.length;
    if (this.bytes > MOST_WAITING_MIB << 20) this.dropped += chunk.length;
    // The shim prints C strings, which a zero would end.
    else this.waiting.push(chunk.toString().replaceAll("\0", "\\0"));
  }

  /** For the program's stderr. */
  take(): Message | undefined {
    if (this.bytes === 0) return undefined;
    if (this.dropped > 0) {
      this.waiting.push(
        `vkpool: rules printed more than ${MOST_WAITING_MIB} MiB in one call; the last ${this.dropped} bytes are dropped\n`,
      );
    }
    const printed = this.waiting.join("");
    this.waiting = [];
    this.bytes = this.dropped = 0;
    return notice(printed);
  }
}
