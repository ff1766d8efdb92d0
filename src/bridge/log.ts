import { LAYOUT } from "./layout";
import type { LogEnd } from "./checker-end";
import { CorruptRecord, RecordReader } from "./record";
import { ReplyWriter, type Reply } from "./reply";
import { Kind, Limit } from "./wire";

const { Header } = LAYOUT;

/** Returns a reply if, and only if, the shim waits for one. */
export type RecordHandler = (record: RecordReader) => Reply | Promise<Reply> | undefined;

class Log {
  private readonly log: RecordReader;
  private readonly bulk: RecordReader;
  tail = 0;

  constructor(channel: LogEnd) {
    this.log = new RecordReader(channel.log);
    this.bulk = new RecordReader(channel.bulk);
  }

  /** Handles at least `bytes` of records. One that is waited on is always the last in the log. */
  read(bytes: number, handle: RecordHandler): ReturnType<RecordHandler> {
    let reply: ReturnType<RecordHandler>;
    for (let left = bytes; left > 0;) {
      const start = (this.tail % Limit.LogBytes) >>> 2;
      const size = this.log.u32(start + Header.size);
      const kind = this.log.u32(start + Header.kind);
      if (size === 0 || size % 8 !== 0) throw new CorruptRecord("a record's size is impossible");
      if (kind !== Kind.Padding)
        reply = handle(kind === Kind.Bulk ? this.bulk.open(0) : this.log.open(start));
      this.tail = (this.tail + size) >>> 0;
      left -= size;
    }
    return reply;
  }
}

/** Passes every record to `handle`, in order, until the program has ended. */
export async function followLog(channel: LogEnd, handle: RecordHandler): Promise<void> {
  const log = new Log(channel);
  const writer = new ReplyWriter(channel.reply);
  for (let bytes = channel.next(0, false); bytes > 0;) {
    const reply = log.read(bytes, handle);
    if (reply) writer.write(reply instanceof Promise ? await reply : reply);
    bytes = channel.next(log.tail, reply !== undefined);
  }
}
