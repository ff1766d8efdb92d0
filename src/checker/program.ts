// The checked process: its threads and modules, and where its calls came from.
import { COMMANDS, LAYOUT } from "../bridge/layout";
import { CorruptRecord, type RecordReader } from "../bridge/record";
import { Recent } from "../model/basics/collections";
import type { Site } from "../model/basics/tracked";
import type { CallSite, Thread } from "../model/api/views";
import { threadLabel } from "../model/api/wording";
import { rawFrame } from "../findings/frames";
import { streamId } from "./run/marks";
import type { CallInfo, Frame } from "../findings/schema";
import { statOf } from "../settings/program-paths";
import { portablePath } from "../system/paths";
import { commandLineOf, threadName } from "../system/programs";

const { Header, Module: ModuleLayout, Thread: ThreadLayout } = LAYOUT;
const REMEMBERED_THREADS = 1024;
const REMEMBERED_MODULES = 1024;
const LAST_CALLS = 8;

interface ProgramThread extends Thread {
  name: string;
  readonly lastCalls: Recent<CallSite>;
}

interface Module {
  readonly start: number;
  readonly end: number;
  readonly bias: number;
  readonly path: string;
  /** The latest call when the shim first met it. */
  readonly since: number;
}

function commandName(index: number): string {
  const name = COMMANDS[index];
  if (name === undefined) throw new CorruptRecord("a record names no command");
  return name;
}

export class Program {
  private readonly threads = new Map<number, ProgramThread>();
  private threadCount = 0;
  private current: ProgramThread | undefined;
  private readonly modules = new Recent<Module>(REMEMBERED_MODULES);
  latestCall = 0;
  private latestOrder = 0;

  constructor(private readonly processId: number) {}

  addThread(record: RecordReader): void {
    const id = record.header(Header.thread);
    const known = this.threads.get(id);
    // One that has made no call yet was only met in an overlap. Otherwise the id has been reused.
    if (known?.lastCalls.newest) this.threads.delete(id);
    this.current = this.threadOf(id);
    this.current.name = record.text(record.body + ThreadLayout.name);
  }

  addModule(record: RecordReader): void {
    const at = record.body;
    this.modules.add({
      start: record.number(at + ModuleLayout.start),
      end: record.number(at + ModuleLayout.end),
      bias: record.number(at + ModuleLayout.bias),
      path: portablePath(record.text(at + ModuleLayout.path)),
      since: this.latestCall,
    });
  }

  /** The site's number is the next, or its own if the call was logged just before. See `number`. */
  siteOf(record: RecordReader): Site {
    const id = record.header(Header.thread);
    if (this.current?.id !== id) this.current = this.threadOf(id);
    const order = record.number(record.start + Header.order);
    return {
      command: commandName(record.header(Header.command)),
      number: order === 0 ? 0 : this.latestCall + Number(order !== this.latestOrder),
      order,
      thread: this.current,
      address: record.number(record.start + Header.site),
      stack: this.stackOf(record),
    };
  }

  /** Uses up the site's number. Numbers must not depend on which calls the shim had to ask about. */
  number({ number, order }: Site): void {
    this.latestCall = number;
    this.latestOrder = order;
  }

  /** Undefined if the record has none. */
  stackOf(
    record: RecordReader,
    span = record.start + Header.frames,
  ): readonly number[] | undefined {
    return record.count(span) > 0 ? record.array(span, 2, (at) => record.number(at)) : undefined;
  }

  /** A call that another thread is making right now. */
  otherSite(thread: number, command: number, address: number, stack: CallSite["stack"]): CallSite {
    const site = {
      command: commandName(command),
      number: 0,
      thread: this.threadOf(thread),
      address,
      stack,
    };
    this.refreshName(site.thread);
    return site;
  }

  /** For the site just returned by `siteOf`. A call may be logged twice: to judge it, and to commit it. */
  remember(site: CallSite): void {
    const calls = this.current?.lastCalls;
    if (calls?.newest?.number !== site.number) calls?.add(site);
  }

  lastCalls(): { thread: string; calls: CallInfo[] }[] {
    return [...this.threads.values()]
      .map((thread) => ({
        thread: threadLabel(thread),
        calls: thread.lastCalls.list().map((site) => this.describe(site)),
      }))
      .filter(({ calls }) => calls.length > 0);
  }

  /** Programs often name a thread after it has started. */
  refreshName({ id }: Thread): void {
    const thread = this.threadOf(id);
    thread.name = threadName(this.processId, id) ?? thread.name;
  }

  /** To be read while the program waits. Empty if it has just died. */
  commandLine(): string[] {
    return commandLineOf(this.processId);
  }

  stderrId(): string | undefined {
    return streamId(statOf(`/proc/${this.processId}/fd/2`));
  }

  /** The frames are not yet symbolised. */
  describe(site: CallSite, stack = site.stack): CallInfo {
    const addresses = stack?.length ? stack : site.address === 0 ? [] : [site.address];
    return {
      command: site.command,
      ...(site.number > 0 ? { number: site.number } : {}),
      thread: threadLabel(site.thread),
      stack: addresses.map((address) => this.frameAt(address, site.number || Infinity)),
    };
  }

  private frameAt(returnAddress: number, call: number): Frame {
    // One byte back lies in the call instruction, and so on its line rather than the next.
    const address = returnAddress - 1;
    const candidates = this.modules
      .list()
      .filter(({ start, end }) => address >= start && address < end);
    const module = candidates.findLast(({ since }) => since <= call) ?? candidates[0];
    return rawFrame(module?.path ?? "", address - (module?.bias ?? 0));
  }

  threadOf(id: number): ProgramThread {
    let thread = this.threads.get(id);
    if (!thread) {
      const [oldest] = this.threads.keys();
      if (oldest !== undefined && this.threads.size >= REMEMBERED_THREADS)
        this.threads.delete(oldest);
      thread = { id, ordinal: ++this.threadCount, name: "", lastCalls: new Recent(LAST_CALLS) };
      this.threads.set(id, thread);
    }
    return thread;
  }
}
