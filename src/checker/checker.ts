// The protocol, from the checker's side: what to do with each record, and what to answer.
import { Arguments } from "../bridge/arguments";
import { decodeCall, decodeOverlap } from "../bridge/calls";
import { EFFECTS } from "../bridge/effects";
import { LAYOUT } from "../bridge/layout";
import { NOTICES } from "../bridge/notices";
import { CorruptRecord, type RecordReader } from "../bridge/record";
import type { Correction, Reply } from "../bridge/reply";
import { decodeDevice, decodeInstance } from "../bridge/setup-records";
import { Kind, Mode, ReplyFlag } from "../bridge/wire";
import { Clearance } from "../engine/clearance";
import type { Violation } from "../engine/engine";
import { TrackedDevice, type OwnCall } from "../model/device";
import { Model, type Mirrored } from "../model/model";
import type { TrackedQueue } from "../model/queue";
import type { CallSite } from "../model/views";
import { RECORDED_COMMANDS } from "../vulkan/registry";
import { CheckedInstance, type Surroundings } from "./instance";
import { OBJECT_TYPES } from "./object-types";
import type { Program } from "./program";

const { Device, Header, Overlap, Recording, Stack } = LAYOUT;

// Arrays by kind, since they are read for every record.
const APPLY = Object.values(Kind).map((kind) => EFFECTS[kind] ?? NOTICES[kind]);
const IS_POOL_CALL = Object.values(Kind).map((kind) => kind in EFFECTS);

interface CheckedDevice {
  readonly device: TrackedDevice;
  readonly instance: CheckedInstance;
  /** Made at the first ask, by when the instance has its rules. */
  clearance?: Clearance;
}

function deviceOf(object: Mirrored | TrackedQueue): TrackedDevice {
  return object.kind === "command buffer" ? object.pool.device : object.device;
}

function isIdle(object: Mirrored | TrackedQueue): boolean {
  if (object.kind === "command pool") return object.pendingCount === 0;
  if (object.kind === "fence") return object.status !== "pending";
  return object.kind === "command buffer" && object.state !== "pending";
}

export class Checker {
  readonly model = new Model();
  /** The calls that went to the driver. Recorded commands are counted when their buffer ends. */
  calls = 0;
  /** The records for which the program waited. */
  asks = 0;
  private readonly instances = new Map<number, CheckedInstance>();
  private readonly devices = new Map<number, CheckedDevice>();
  /** The device of the last record. */
  private current: CheckedDevice | undefined;
  /** Judged, and waiting for the shim to send the stack. */
  private accused:
    { violations: Violation[]; site: CallSite; instance: CheckedInstance } | undefined;

  constructor(
    private readonly program: Program,
    private readonly surroundings: Surroundings,
  ) {}

  readonly handle = (record: RecordReader): Reply | Promise<Reply> | undefined => {
    const kind = record.header(Header.kind);
    const mode = record.header(Header.mode);
    if (mode !== Mode.Tell) this.asks++;
    if (kind < Kind.Queue) return this.handleSetup(kind, record);
    const owner = record.header(Header.owner);
    const checked =
      this.current?.device.id === owner ? this.current : (this.current = this.devices.get(owner));
    // A stale handle can lead the shim to a device that has just been destroyed.
    if (!checked) return mode === Mode.Tell ? undefined : {};
    const site = this.program.siteOf(record);
    if (IS_POOL_CALL[kind]) this.program.remember(site);
    if (mode === Mode.Ask) return this.ask(record, checked, site);
    if (mode === Mode.Commit) return this.commit(record, checked, site, 0);
    this.apply(kind, record, checked.device, site);
    return undefined;
  };

  /** The program may have died between a verdict and its stack. */
  finish(): void {
    if (!this.accused) return;
    const { violations, site } = this.accused;
    this.surroundings.reporter.report(violations, { site, stack: site.stack }, undefined, false);
  }

  private handleSetup(kind: number, record: RecordReader): Reply | Promise<Reply> | undefined {
    const owner = record.header(Header.owner);
    if (kind === Kind.Instance || kind === Kind.Device || kind === Kind.DestroyInstance)
      this.calls++;
    switch (kind) {
      case Kind.Module:
        this.program.addModule(record);
        return undefined;
      case Kind.Thread:
        this.program.addThread(record);
        return undefined;
      case Kind.Instance: {
        const { sources, stderrIsTerminal } = decodeInstance(record);
        this.instances.set(owner, new CheckedInstance(sources, stderrIsTerminal));
        return undefined;
      }
      case Kind.Device: {
        const instance = this.instanceOf(record.u32(record.body + Device.instance));
        const facts = decodeDevice(record, this.program.siteOf(record));
        const device = new TrackedDevice(
          this.model,
          instance,
          owner,
          record.key(record.body + Device.handle),
          facts,
        );
        this.model.devices.set(owner, device);
        this.devices.set(owner, { device, instance });
        return undefined;
      }
      case Kind.Configure:
        return this.configure(
          this.instanceOf(owner),
          this.program.siteOf(record),
          record.flag(record.body + Stack.hasCallbacks),
        );
      case Kind.Stack:
        return this.deliver(record);
      case Kind.DestroyInstance:
        this.instances.delete(owner);
        return undefined;
      default:
        throw new CorruptRecord("a record is of no known kind");
    }
  }

  private instanceOf(id: number): CheckedInstance {
    const instance = this.instances.get(id);
    if (!instance) throw new CorruptRecord("a record names no instance");
    return instance;
  }

  private async configure(
    instance: CheckedInstance,
    site: CallSite,
    hasCallbacks: boolean,
  ): Promise<Reply> {
    const { reporter } = this.surroundings;
    const violations = await instance.configure(this.surroundings);
    const messages = reporter.report(
      violations,
      { site, stack: undefined },
      instance.messages,
      hasCallbacks,
    );
    return {
      flags: instance.settings.full_stacks ? ReplyFlag.FullStacks : 0,
      messages: [...(reporter.takeNotices() ?? []), ...messages],
    };
  }

  private overlapOf(args: Arguments): OwnCall {
    const { record } = args;
    const at = record.body;
    this.program.refreshName(args.site.thread);
    const other = this.program.otherSite(
      record.u32(at + Overlap.otherThread),
      record.u32(at + Overlap.otherCommand),
      record.address(at + Overlap.otherSite),
    );
    return decodeOverlap(args, at, other);
  }

  private ask(record: RecordReader, checked: CheckedDevice, site: CallSite): Reply {
    const { instance } = checked;
    const kind = record.header(Header.kind);
    const args = new Arguments(record, checked.device, site);
    const call = kind === Kind.Overlap ? this.overlapOf(args) : decodeCall(kind, args);
    const { violations, clean } = call
      ? instance.judge(call)
      : { violations: [], clean: !instance.settings.always_ask };
    if (violations.length > 0) {
      this.accused = { violations, site, instance };
      return { flags: ReplyFlag.NeedsStack };
    }
    const cleared =
      clean && (!call || this.clearanceOf(checked).covers(call, record.header(Header.busy)));
    const flags = cleared ? ReplyFlag.Cleared : 0;
    // A creation is committed once the driver has made its handles.
    const isCreation =
      kind === Kind.CreatePool || kind === Kind.Allocate || kind === Kind.CreateFence;
    return isCreation ? { flags } : this.commit(record, checked, site, flags);
  }

  private deliver(record: RecordReader): Reply {
    if (!this.accused) throw new CorruptRecord("a stack arrived unasked");
    const { violations, site, instance } = this.accused;
    const { reporter } = this.surroundings;
    this.accused = undefined;
    const offence = { site, stack: this.program.stackOf(record) };
    const messages = reporter.report(
      violations,
      offence,
      instance.messages,
      record.flag(record.body + Stack.hasCallbacks),
    );
    return { messages: [...(reporter.takeNotices() ?? []), ...messages] };
  }

  private commit(
    record: RecordReader,
    checked: CheckedDevice,
    site: CallSite,
    flags: number,
  ): Reply {
    const kind = record.header(Header.kind);
    const touched = (this.model.touched = new Set());
    const created = this.apply(kind, record, checked.device, site);
    this.model.touched = undefined;
    if (kind === Kind.DestroyDevice) {
      this.devices.delete(checked.device.id);
      this.current = undefined;
    }
    const corrections = kind === Kind.DestroyDevice ? [] : [...touched, ...checked.device.queues];
    return {
      flags,
      created: created && this.clearanceOf(checked).stateOf(created),
      corrections: corrections.map((object) => this.correctionOf(object, checked)),
      messages: this.surroundings.reporter.takeNotices(),
    };
  }

  /** Returns what the record created. */
  private apply(
    kind: number,
    record: RecordReader,
    device: TrackedDevice,
    site: CallSite,
  ): Mirrored | undefined {
    if (kind === Kind.End) this.calls += record.u32(record.body + Recording.commandCount);
    const isRecorded = record.header(Header.command) < RECORDED_COMMANDS.length;
    if (!isRecorded && kind !== Kind.Overlap && kind !== Kind.Failure) this.calls++;
    return APPLY[kind]?.(record, record.body, device, site) ?? undefined;
  }

  private clearanceOf(checked: CheckedDevice): Clearance {
    return (checked.clearance ??= new Clearance(checked.device, checked.instance.engine));
  }

  private correctionOf(object: Mirrored | TrackedQueue, caller: CheckedDevice): Correction {
    const owner = deviceOf(object).id;
    return {
      type: OBJECT_TYPES[object.kind].value,
      owner,
      key: object.key,
      state: this.clearanceOf(this.devices.get(owner) ?? caller).stateOf(object),
      idle: isIdle(object),
      proven: object.kind === "queue" ? Math.floor(object.work.proven) : 0,
    };
  }
}
