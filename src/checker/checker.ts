// The protocol, from the checker's side: what to do with each record, and what to answer.
import { Arguments } from "../bridge/arguments";
import { decodeCall, decodeOverlap } from "../bridge/calls";
import { applyCreation, createFence } from "../bridge/creations";
import { LAYOUT } from "../bridge/layout";
import { NOTICES } from "../bridge/notices";
import { CorruptRecord, type RecordReader } from "../bridge/record";
import type { Correction, Reply } from "../bridge/reply";
import { decodeDevice, decodeInstance } from "../bridge/setup-records";
import { Kind, Mode, ReplyFlag } from "../bridge/wire";
import { Clearance } from "../engine/clearance";
import type { Violation } from "../engine/engine";
import { apply, type OwnCall } from "../model/apply";
import { TrackedDevice } from "../model/device";
import { Model, type Mirrored } from "../model/model";
import type { TrackedQueue } from "../model/queue";
import type { CallSite } from "../model/views";
import { RECORDED_COMMANDS } from "../vulkan/registry";
import { CheckedInstance, type Surroundings } from "./instance";
import { OBJECT_TYPES } from "./object-types";
import type { Program } from "./program";

const { Device, Header, Overlap, Stack } = LAYOUT;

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
  /** Recorded commands that have no call number. They are counted when their buffer ends. */
  unnumberedCommands = 0;
  private readonly instances = new Map<number, CheckedInstance>();
  private readonly devices = new Map<number, CheckedDevice>();
  /** Judged, and waiting for the shim to send the stack. */
  private accused:
    { violations: Violation[]; site: CallSite; instance: CheckedInstance } | undefined;

  constructor(
    private readonly program: Program,
    private readonly surroundings: Surroundings,
  ) {}

  readonly handle = (record: RecordReader): Reply | Promise<Reply> | undefined => {
    const kind = record.header(Header.kind);
    if (kind < Kind.Queue) return this.handleSetup(kind, record);
    const checked = this.devices.get(record.header(Header.owner));
    const mode = record.header(Header.mode);
    // A stale handle can lead the shim to a device that has just been destroyed.
    if (!checked) return mode === Mode.Tell ? undefined : {};
    const args = new Arguments(record, checked.device, this.program.siteOf(record));
    const call = kind === Kind.Overlap ? this.overlapOf(args) : decodeCall(kind, args);
    if (call && kind !== Kind.Overlap) this.program.remember(args.site);
    if (mode === Mode.Ask) return this.ask(kind, args, call, checked);
    if (mode === Mode.Commit) return this.commit(kind, args, call, checked, 0);
    this.apply(kind, args, call);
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
        return { messages: this.surroundings.reporter.takeNotices() };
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

  private ask(
    kind: number,
    args: Arguments,
    call: OwnCall | undefined,
    checked: CheckedDevice,
  ): Reply {
    const { instance } = checked;
    const { violations, clean } = call
      ? instance.judge(call)
      : { violations: [], clean: !instance.settings.always_ask };
    if (violations.length > 0) {
      this.accused = { violations, site: args.site, instance };
      return { flags: ReplyFlag.NeedsStack };
    }
    const cleared =
      clean && (!call || this.clearanceOf(checked).covers(call, args.record.header(Header.busy)));
    const flags = cleared ? ReplyFlag.Cleared : 0;
    // A creation is committed once the driver has made its handles.
    const isCreation =
      kind === Kind.CreatePool || kind === Kind.Allocate || kind === Kind.CreateFence;
    return isCreation ? { flags } : this.commit(kind, args, call, checked, flags);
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
    kind: number,
    args: Arguments,
    call: OwnCall | undefined,
    checked: CheckedDevice,
    flags: number,
  ): Reply {
    const touched = (this.model.touched = new Set());
    const created = this.apply(kind, args, call);
    this.model.touched = undefined;
    const corrections = kind === Kind.DestroyDevice ? [] : [...touched, ...checked.device.queues];
    return {
      flags,
      created: created && this.clearanceOf(checked).stateOf(created),
      corrections: corrections.map((object) => this.correctionOf(object, checked)),
      messages: this.surroundings.reporter.takeNotices(),
    };
  }

  /** Returns what the record created. */
  private apply(kind: number, args: Arguments, call: OwnCall | undefined): Mirrored | undefined {
    if (kind !== Kind.Command && args.record.header(Header.command) < RECORDED_COMMANDS.length)
      this.unnumberedCommands--;
    if (!call) {
      if (kind === Kind.CreateFence) return createFence(args);
      NOTICES[kind]?.(args, args.record.body);
      return undefined;
    }
    if (call.event === "vkEndCommandBuffer") this.unnumberedCommands += call.commandCount;
    if (kind === Kind.DestroyDevice) this.devices.delete(args.device.id);
    apply(call);
    return applyCreation(args, call);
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
