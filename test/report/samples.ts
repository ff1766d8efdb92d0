import { fingerprintOf } from "../../src/findings/identity";
import { emptyReport } from "../../src/findings/merge";
import type { FindingGroup, Report } from "../../src/findings/report";
import type { Frame, Timeline } from "../../src/findings/schema";

export const HOSTILE = `</script><img src=x onerror="document.title='owned'">]]>&{0}[a](b)%0A\n::error::x\r##[error]\x1b[2J\0\ud800\uffff`;

/** Buffer "b" is begun at call 9, though only "a" was waited for. */
export function timeline(pool: string, label = "b"): Timeline {
  const life = (first: number) =>
    (["recording", "executable", "pending"] as const).map((state, step) => ({
      call: first + step,
      state,
      event: label,
    }));
  return {
    pool,
    buffers: [
      {
        label: "a",
        involved: false,
        steps: [...life(1), { call: 8, state: "executable", event: "done" }],
      },
      { label, involved: true, steps: life(4) },
    ],
    omittedBuffers: 0,
    marks: [
      { call: 3, kind: "submit", text: "with fence A" },
      { call: 6, kind: "submit", text: label },
      { call: 8, kind: "wait", text: "on fence A" },
    ],
  };
}

export function finding({
  line = 10,
  frame,
  ...rest
}: Partial<FindingGroup> & { line?: number; frame?: Partial<Frame> } = {}): FindingGroup {
  const stack = [
    { module: "build/app", offset: "0x10", function: "draw", file: "src/draw.c", line, ...frame },
  ];
  const made: FindingGroup = {
    rule: "begin-while-pending",
    id: "VUID-vkBeginCommandBuffer-commandBuffer-00049",
    severity: "error",
    message: "command buffer begun again while still pending",
    call: { command: "vkBeginCommandBuffer", number: 9, thread: "1", stack },
    related: [
      { label: "pending since", call: { command: "vkQueueSubmit", number: 6, thread: "1", stack } },
    ],
    objects: [],
    history: [],
    notes: [],
    help: "wait first",
    count: 1,
    processes: 1,
    programs: ["app"],
    commandLines: [["app"]],
    fingerprint: "",
    ...rest,
  };
  return { ...made, fingerprint: fingerprintOf(made) };
}

export function reportOf(findings: FindingGroup[]): Report {
  return { ...emptyReport(), checked: { processes: 1, pools: 1, calls: 9 }, findings };
}

/** Every string that a program or a user's rule controls is hostile. */
export function hostileReport(): Report {
  const text = HOSTILE;
  const bad = finding({
    ...{
      rule: text,
      id: text,
      message: text,
      field: text,
      help: text,
      notes: [text],
      programs: [text],
      commandLines: [[text]],
    },
    frame: { function: text, file: text, source: text },
    objects: [{ type: text, handle: text, name: text }],
    history: [{ event: text, call: 1 }],
    timeline: {
      ...timeline(text, text),
      scopes: [{ label: text, from: 5 }],
      objects: [{ label: text, steps: [{ call: 1, state: "alive", event: text }] }],
    },
    queueTimeline: {
      queues: [{ label: text, calls: [{ call: 3, text }] }],
      semaphores: [{ label: text, from: 3 }],
    },
    url: "javascript:alert(1)",
  });
  return {
    ...reportOf([bad]),
    runs: [{ command: [text], status: 1 }],
    problems: [text],
    remarks: [text],
    unusedBaseline: [text],
    crashes: [
      {
        program: text,
        pid: 1,
        threads: [{ thread: text, calls: [bad.call] }],
        signal: text,
        suspects: [{ cause: text, call: bad.call, callsSince: 1 }],
      },
    ],
  };
}
