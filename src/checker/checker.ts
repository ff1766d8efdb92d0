// The protocol, from the checker's side: what to do with each record, and what to answer.
import { CALL_KINDS, type CallKind } from "../bridge/decode";
import { Arguments, type Decoder } from "../bridge/decode/arguments";
import { takeHolds } from "../bridge/decode/commands/holds";
import { precheckOf } from "../bridge/decode/sync/prechecks";
import { decodeCommand, decodeOverlap } from "../bridge/decode/commands/pools";
import { decodeOptIn, optInFlagsFor } from "../bridge/decode/opt-in";
import { decodeDevice, decodeInstance } from "../bridge/decode/setup";
import { LAYOUT } from "../bridge/layout";
import { CorruptRecord, type RecordReader } from "../bridge/record";
import type { Message, Reply } from "../bridge/reply";
import { Kind, Mode, ReplyFlag } from "../bridge/wire";
import type { Violation } from "../engine/engine";
import type { CallSite } from "../model/api/views";
import type { Site } from "../model/basics/tracked";
import { noteFirstAction } from "../model/commands/lifecycle";
import { TrackedDevice } from "../model/device/device";
import { Model } from "../model/device/model";
import { correctionFor, effectOf } from "../model/effects/apply";
import type { ModelCall } from "../model/effects/calls";
import { destroyDevice } from "../model/effects/pools";
import { CheckedDevice } from "./device";
import { CheckedInstance, fitsPrecomputed } from "./instance";
import { OtherLayers } from "./other-layers";
import type { Program } from "./program";
import { RuleOutput } from "./rule-files/output";
import type { Surroundings } from "./surroundings";

const { Device, FirstAction, Header, Overlap, Stack } = LAYOUT;

function kindOf(record: RecordReader): CallKind {
  const kind = CALL_KINDS[record.header(Header.command)];
  if (!kind) throw new CorruptRecord("a record has arguments for a command without any");
  return kind;
}

export class Checker {
  readonly model = new Model();
  /** The calls that went to the driver. Recorded commands are counted when their buffer ends. */
  calls = 0;
  /** The calls for which the program waited, which the verdict cache is there to make rare. */
  asks = 0;
  hasRunUsersRules = false;
  private readonly instances = new Map<number, CheckedInstance>();
  private readonly devices = new Map<number, CheckedDevice>();
  private latestDevice: CheckedDevice | undefined = undefined;
  /** Judged, and waiting for the shim to send the stack. */
  private accused: { violations: Violation[]; site: CallSite; device: CheckedDevice } | undefined;
  private readonly otherLayers: OtherLayers;
  private readonly ruleOutput = new RuleOutput();

  constructor(
    private readonly program: Program,
    private readonly surroundings: Surroundings,
  ) {
    this.otherLayers = new OtherLayers(program, surroundings.reporter);
  }

  readonly handle = (record: RecordReader): Reply | Promise<Reply> | undefined => {
    this.surroundings.patience.beforeRecord(record.header(Header.size));
    const kind = record.header(Header.kind);
    const isAwaited = record.header(Header.mode) !== Mode.Tell;
    if (isAwaited) this.asks++;
    else if (kind === Kind.Call) {
      this.takeToldCall(record);
      return undefined;
    }
    if (kind < Kind.Call || kind > Kind.Precheck) return this.handleProcessRecord(kind, record);
    const device = this.devices.get(record.header(Header.owner));
    if (kind === Kind.Holds) {
      if (device) takeHolds(record, device.tracked, this.program);
      return undefined;
    }
    if (kind === Kind.FirstAction) {
      const buffer = this.model.buffers.get(record.key(record.body + FirstAction.commandBuffer));
      if (buffer) noteFirstAction(buffer, this.program.siteOf(record));
      return undefined;
    }
    // A stale handle can lead the shim to a device that has just been destroyed.
    const reply =
      device &&
      this.handleCall(
        kind,
        new Arguments(record, device.tracked, this.program.siteOf(record)),
        device,
      );
    return isAwaited ? { ...reply, messages: this.takeNotices() } : undefined;
  };

  /** The program may have died between a verdict and its stack. */
  finish(): void {
    if (!this.accused) return;
    const { violations, site } = this.accused;
    this.surroundings.reporter.report(violations, { site, stack: site.stack }, undefined, false);
  }

  private takeNotices(): Message[] | undefined {
    const printed = this.ruleOutput.take();
    const notices = this.surroundings.reporter.takeNotices();
    return printed ? [printed, ...(notices ?? [])] : notices;
  }

  /** Nearly every record is one of these. */
  private takeToldCall(record: RecordReader): void {
    const owner = record.header(Header.owner);
    if (this.latestDevice?.id !== owner) this.latestDevice = this.devices.get(owner);
    const device = this.latestDevice;
    if (!device) return;
    const { program } = this;
    const site = program.siteOf(record);
    const callKind = kindOf(record);
    this.model.confirmLastAttempt();
    const call = callKind.decode(new Arguments(record, device.tracked, site), record.body);
    program.number(site);
    if (callKind.isJudged) program.remember(site);
    this.noteGoingDown(call, callKind, device);
    const { event } = call;
    if (callKind.latest?.event !== event) callKind.latest = { event, effect: effectOf(event) };
    callKind.latest.effect(call);
  }

  private handleCall(kind: number, args: Arguments, device: CheckedDevice): Reply | undefined {
    if (kind === Kind.Failure) return this.fail(args);
    // Other records are logged or not by what the shim knows, which must change no finding.
    if (kind === Kind.Call || kind === Kind.Precheck) this.model.confirmLastAttempt();
    const { record } = args;
    const callKind = kind === Kind.Call ? kindOf(record) : this.asideKindOf(kind, record);
    const call = callKind.decode(args, record.body);
    if (kind === Kind.Call) this.program.number(call.site);
    if (callKind.isJudged) this.program.remember(call.site);
    const mode = record.header(Header.mode);
    if (mode === Mode.Ask) return this.ask(call, callKind, device);
    this.noteGoingDown(call, callKind, device);
    this.surroundings.reporter.repeats.noteGoneDown(call.site.number);
    // Any other call is committed only after its findings.
    return device.commit(call, !callKind.isCreation);
  }

  private ask(call: ModelCall, callKind: CallKind, device: CheckedDevice): Reply | undefined {
    const { site } = call;
    const { instance } = device;
    const found = instance.engine.judge(call);
    const violations = instance.unfiltered(this.surroundings.reporter.withoutRepeats(found));
    if (found.length > 0) {
      // A plain command has a number only now: whether a legal one is logged depends on the shim.
      this.program.number(site);
      this.program.remember(site);
      this.otherLayers.echoes.note(site, found);
    }
    if (violations.length > 0) {
      this.accused = { violations, site, device };
      return { flags: ReplyFlag.NeedsStack };
    }
    // It comes again once the driver has made its handles.
    if (callKind.isCreation) return undefined;
    this.noteGoingDown(call, callKind, device);
    return device.commit(call, found.length > 0);
  }

  private noteGoingDown(call: ModelCall, { isCounted }: CallKind, device: CheckedDevice): void {
    if (isCounted) this.calls++;
    const { event } = call;
    if (event === "vkEndCommandBuffer") this.calls += call.commandCount;
    else if (event === "vkDestroyDevice") this.forget(device);
  }

  private forget({ id }: CheckedDevice): void {
    this.devices.delete(id);
    this.latestDevice = undefined;
  }

  /** For the records that the shim sends about a call, apart from the one that logs it. */
  private asideKindOf(kind: number, record: RecordReader): CallKind {
    const decode = this.asideDecoder(kind, record);
    return { decode, isCounted: false, isJudged: false, isCreation: false };
  }

  private asideDecoder(kind: number, record: RecordReader): Decoder {
    if (kind === Kind.Command) return decodeCommand;
    if (kind === Kind.OptIn) return decodeOptIn;
    if (kind === Kind.Overlap)
      return (args, at) => decodeOverlap(args, at, this.otherCallIn(args, at));
    if (kind !== Kind.Precheck) throw new CorruptRecord("a record is of no known kind");
    return (args, at) => precheckOf(args, at, kindOf(record).decode(args, at));
  }

  private otherCallIn({ record, site }: Arguments, at: number): CallSite {
    this.program.refreshName(site.thread);
    return this.program.otherSite(
      record.u32(at + Overlap.otherThread),
      record.u32(at + Overlap.otherCommand),
      record.number(at + Overlap.otherSite),
      this.program.stackOf(record, at + Overlap.otherFrames),
    );
  }

  private fail(args: Arguments): Reply | undefined {
    const { record } = args;
    const call = kindOf(record).decode(args, record.body);
    const correct = correctionFor(
      call,
      record.header(Header.result) | 0,
      record.number(record.start + Header.began),
    );
    if (!correct) return undefined;
    this.program.number(args.site);
    correct();
    return { flags: ReplyFlag.NewEpoch };
  }

  private handleProcessRecord(
    kind: number,
    record: RecordReader,
  ): Reply | Promise<Reply> | undefined {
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
        this.countedSite(record);
        this.instances.set(
          owner,
          new CheckedInstance(sources, stderrIsTerminal, this.surroundings),
        );
        return undefined;
      }
      case Kind.Device: {
        const instance = this.instanceOf(record.u32(record.body + Device.instance));
        const facts = decodeDevice(record, this.countedSite(record));
        const tracked = new TrackedDevice(
          this.model,
          instance,
          record.key(record.body + Device.handle),
          facts,
        );
        this.devices.set(
          owner,
          new CheckedDevice(owner, tracked, instance, this.surroundings.precomputedStates),
        );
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
        this.destroyInstance(owner, this.countedSite(record));
        return undefined;
      case Kind.LayersHeard:
        this.otherLayers.checkPresence(record);
        return undefined;
      case Kind.LayerMessage:
        return this.otherLayers.hear(record, this.instanceOf(owner));
      default:
        throw new CorruptRecord("a record is of no known kind");
    }
  }

  private countedSite(record: RecordReader): Site {
    const site = this.program.siteOf(record);
    this.program.number(site);
    this.calls++;
    return site;
  }

  private instanceOf(id: number): CheckedInstance {
    const instance = this.instances.get(id);
    if (!instance) throw new CorruptRecord("a record names no instance");
    return instance;
  }

  /** A leaked device goes with its instance, since a later one may get its handles. */
  private destroyInstance(id: number, site: CallSite): void {
    for (const device of this.devices.values()) {
      if (device.instance !== this.instances.get(id)) continue;
      destroyDevice(device.tracked, site);
      this.forget(device);
    }
    this.instances.delete(id);
  }

  private async configure(
    instance: CheckedInstance,
    site: CallSite,
    hasCallbacks: boolean,
  ): Promise<Reply> {
    const { reporter } = this.surroundings;
    const violations = await instance.configure(this.ruleOutput);
    const { settings } = instance;
    this.hasRunUsersRules ||= settings.rules.length > 0;
    const messages = reporter.report(
      violations,
      { site, stack: undefined },
      instance.messages,
      hasCallbacks,
    );
    return {
      flags:
        (settings.always_ask ? ReplyFlag.AlwaysAsk : 0) |
        (settings.full_stacks ? ReplyFlag.FullStacks : 0) |
        // A user's rule may look at what any buffer holds, in any call.
        (settings.always_ask || settings.rules.length > 0 ? ReplyFlag.AllHolds : 0) |
        (settings.race_hunt && settings.thread_safety ? ReplyFlag.RaceHunt : 0) |
        (fitsPrecomputed(settings) ? ReplyFlag.FitsPrecomputed : 0),
      optIns: optInFlagsFor(instance.engine.optIns),
      messages: [...(this.takeNotices() ?? []), ...messages],
    };
  }

  private deliver(record: RecordReader): Reply {
    if (!this.accused) throw new CorruptRecord("a stack arrived unasked");
    const { violations, site, device } = this.accused;
    const { reporter } = this.surroundings;
    this.accused = undefined;
    const offence = { site, stack: this.program.stackOf(record), device: device.tracked };
    const messages = reporter.report(
      violations,
      offence,
      device.instance.messages,
      record.flag(record.body + Stack.hasCallbacks),
    );
    return { messages: [...(this.takeNotices() ?? []), ...messages] };
  }
}
