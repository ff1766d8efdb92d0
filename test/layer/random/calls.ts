// Random call sequences, legal or not. No oracle follows them, so any line may come after any other.
import fc from "fast-check";

type Text = fc.Arbitrary<string>;

const text = (parts: TemplateStringsArray, ...slots: Text[]): Text =>
  fc.tuple(...slots).map((values) => String.raw({ raw: parts }, ...values));
const pick = (...choices: string[]): Text => fc.constantFrom(...choices);
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneIn = (times: number, word: Text): Text => weighted([times - 1, pick("")], [1, word]);
const oneOrTwo = (item: Text): Text => weighted([3, item], [1, text`${item},${item}`]);

/** Pool p2 lacks the reset flag. */
const POOLS = { p0: "reset", p1: "reset|transient", p2: "0" };
const POOL_OF = { a: "p0", b: "p0", c: "p1", e: "p2", x: "p0", y: "p1", z: "p2" };
const SECONDARIES = ["x", "y", "z"];

// Few objects, and some favoured, so that calls meet.
const queue = pick("q0", "q0", "q0", "q1", "q1", "q2");
const pool = pick("p0", "p0", "p1", "p2");
const primary = pick("a", "a", "a", "b", "b", "c", "e");
const secondary = pick("x", "x", "y", "z");
const buffer = weighted([3, primary], [1, secondary]);
const fence = pick("f0", "f0", "f1", "f2");
const binary = pick("s0", "s1");
const timeline = pick("t0", "t0", "t1");
const event = pick("e0", "e0", "e1");
const usage = pick("0", "0", "simultaneous", "simultaneous", "one-time");
const image = pick("0", "1");
/** `scriptOf` turns these into numbers that rise as the program goes on. */
const nextPoint = text`${timeline}:${pick("next", "next", "next", "next", "last")}`;
const point = text`${timeline}:${pick("last", "last", "last", "previous", "coming")}`;

const failure = oneIn(7, text`returns=${pick("OUT_OF_MEMORY", "OUT_OF_MEMORY", "DEVICE_LOST")}`);
const waitResult = oneIn(
  5,
  text`returns=${pick("TIMEOUT", "TIMEOUT", "TIMEOUT", "DEVICE_LOST", "OUT_OF_MEMORY")}`,
);
const any = oneIn(2, pick("any"));
const v2 = oneIn(2, pick("v2"));
const withFence = oneIn(2, text`fence=${fence}`);
const waits = oneIn(4, text`wait=${oneOrTwo(fc.oneof(binary, point))}`);
const signals = oneIn(3, text`signal=${oneOrTwo(fc.oneof(binary, nextPoint))}`);
const submitVerb = pick("submit", "submit", "submit2");
const batch = text`${weighted([12, oneOrTwo(primary)], [2, pick("-")], [1, buffer])} ${waits} ${signals}`;

// An allocation or creation that was refused would leave a name that stands for no handle.
const allocation = (name: string) =>
  `allocate ${POOL_OF[name as keyof typeof POOL_OF]} ${name}${SECONDARIES.includes(name) ? " level=secondary" : ""} allow`;
const poolWithBuffers = (name: string) => [
  `pool ${name} flags=${POOLS[name as keyof typeof POOLS]}`,
  ...Object.entries(POOL_OF).flatMap(([member, owner]) =>
    owner === name ? allocation(member) : [],
  ),
];

const submit = text`${submitVerb} ${queue} ${batch} ${oneIn(6, text`+ ${batch}`)} ${withFence}`;
const bind = text`bind-sparse ${queue} ${waits} ${signals} ${withFence}`;
const present = text`present ${queue} w image=${image} ${oneIn(2, text`wait=${binary}`)} ${oneIn(3, text`fence=${fence}`)} ${oneIn(3, text`id=${pick("1", "2")}`)}`;

const wait = weighted(
  [6, text`wait ${fence} ${waitResult}`],
  [3, text`wait ${fence},${fence} ${any} ${waitResult}`],
  [3, text`poll ${fence} ${oneIn(2, pick("returns=NOT_READY"))}`],
  [3, text`wait-value ${point} ${waitResult}`],
  [2, text`wait-value ${point},${point} ${any} ${waitResult}`],
  [2, point.map((reached) => `poll ${reached.split(":")[0]} gives=${reached}`)],
  [2, text`poll ${event} ${oneIn(2, pick("returns=EVENT_RESET"))}`],
  [3, text`idle ${queue} ${failure}`],
  [1, text`idle d ${failure}`],
  [1, text`wait-present w id=${pick("1", "2")} ${waitResult}`],
);

const eventCommand = (target: Text) =>
  text`${pick("cmd-set-event", "cmd-reset-event")} ${target} ${event} ${v2} ${oneIn(6, pick("stages=top"))}`;

const call = weighted(
  [14, text`${submit} ${failure}`],
  [3, text`${bind} ${failure}`],
  [2, text`${present} ${weighted([4, failure], [1, pick("returns=OUT_OF_DATE")])}`],
  [
    2,
    text`acquire w gives=${image} ${oneIn(2, text`signal=${binary}`)} ${withFence} ${v2} ${oneIn(8, pick("returns=OUT_OF_DATE", "returns=SUBOPTIMAL"))}`,
  ],
  [14, wait],
  [6, text`reset-fence ${oneOrTwo(fence)} ${failure}`],
  [2, text`signal ${nextPoint} ${failure}`],
  [1, text`${pick("set-event", "reset-event")} ${event} ${failure}`],
  [1, text`export ${fc.oneof(fence, binary)} ${pick("sync-fd", "sync-fd", "")} ${failure}`],
  [
    1,
    text`import ${fc.oneof(fence, binary)} ${pick("temporary", "temporary sync-fd", "")} ${failure}`,
  ],
  [1, weighted([1, text`${pick("export", "import")} ${timeline}`], [3, text`trim ${pool}`])],
  [7, text`record ${buffer} flags=${usage}`],
  [3, text`record ${buffer} flags=${usage} executes=${oneOrTwo(secondary)}`],
  [2, text`begin ${buffer} flags=${usage} ${failure}`],
  [2, text`end ${buffer} ${failure}`],
  [1, text`barrier ${buffer}`],
  [1, eventCommand(buffer)],
  [1, text`execute ${buffer} ${oneOrTwo(weighted([8, secondary], [1, primary]))}`],
  [5, text`reset ${buffer} ${failure}`],
  [3, text`reset-pool ${pool} ${failure}`],
  [
    1,
    weighted(
      [1, text`free ${pool} ${oneOrTwo(buffer)}`],
      [2, text`allocate ${pool} - unnamed=2 ${failure}`],
    ),
  ],
);

/** These reach the driver whatever the layer finds, and so can be held there. */
const heldCall = weighted(
  [6, wait],
  [2, text`${fc.oneof(submit, bind, present)} ${oneIn(2, pick("returns=OUT_OF_MEMORY"))}`],
  [1, text`reset-fence ${fence}`],
  [1, text`reset-pool ${pool}`],
);

const lines = (...calls: Text[]): fc.Arbitrary<string[]> => fc.tuple(...calls);
const perhapsAllowed = (line: Text) => text`${line} ${oneIn(3, pick("allow"))}`;
const same = (name: string) => fc.constant(name);

const recording = (name: string) =>
  fc
    .tuple(
      usage,
      fc.array(
        fc.oneof(
          same(`barrier ${name}`),
          text`execute ${same(name)} ${secondary}`,
          eventCommand(same(name)),
        ),
        { maxLength: 2 },
      ),
    )
    .map(([flags, commands]) => [`begin ${name} flags=${flags}`, ...commands, `end ${name}`]);

/** Rounds that are legal by themselves, from which the shim learns what it may clear. */
const frame = fc
  .record({
    a: primary,
    x: secondary,
    q: queue,
    r: queue,
    f: fence,
    s: binary,
    t: timeline,
    verb: submitVerb,
    flags: usage,
  })
  .chain(({ a, x, q, r, f, s, t, verb, flags }) => {
    const go = `${verb} ${q} ${a}`;
    const restart = pick(`reset ${a}`, `reset-pool ${POOL_OF[a as keyof typeof POOL_OF]}`, "", "");
    const record = weighted(
      [3, fc.constant([`record ${a} flags=${flags}`])],
      [1, fc.constant([`record ${x} flags=${flags}`, `record ${a} executes=${x}`])],
      [1, recording(a)],
    );
    const fenced = [`wait ${f}`, `reset-fence ${f}`];
    const finish = fc.constantFrom(
      [`${go} fence=${f}`, ...fenced],
      [`${go} fence=${f}`, `poll ${f} returns=NOT_READY`, `poll ${f}`, `reset-fence ${f}`],
      [go, `idle ${q}`],
      [`${go} signal=${t}:next`, `wait-value ${t}:last`],
      [`${go} signal=${s}`, `${verb} ${r} - wait=${s} fence=${f}`, ...fenced],
      [`${go} signal=${t}:next`, `bind-sparse ${r} wait=${t}:last fence=${f}`, ...fenced],
      [`${go} signal=${s}`, `present ${q} w wait=${s}`, `acquire w fence=${f}`, ...fenced],
      [`${go} fence=${f}`, `export ${f} sync-fd`],
    );
    const enqueue = pick(`${verb} ${r} -`, go, `bind-sparse ${r}`, `present ${r} w`);
    const meddling = weighted(
      [
        6,
        text`${enqueue} ${pick(`fence=${f}`, `fence=${f}`, `wait=${s}`)} ${pick("", "returns=OUT_OF_MEMORY", "returns=OUT_OF_MEMORY", "returns=DEVICE_LOST")}`,
      ],
      [2, fc.oneof(text`export ${pick(f, s)} sync-fd`, text`import ${pick(f, s)} temporary`)],
      [2, pick(`acquire w fence=${f}`, `wait ${f},f2 any`, `signal ${t}:next`, `idle ${r}`)],
      [
        6,
        pick(
          `reset-fence ${f}`,
          `reset-fence ${f}`,
          `reset ${a}`,
          `reset ${x}`,
          `begin ${a}`,
          `wait ${f}`,
        ),
      ],
    );
    return fc.record({
      round: fc.tuple(record, finish, restart).map((parts) => parts.flat().filter(Boolean)),
      // Other calls on the same objects.
      meddling: fc.oneof(
        fc.array(perhapsAllowed(meddling), { minLength: 1, maxLength: 4 }),
        lines(
          pick(
            `worker: wait ${f} hold`,
            `worker: idle ${q} hold`,
            `worker: wait-value ${t}:last hold`,
          ),
        ),
        lines(perhapsAllowed(meddling), pick(`reset-fence ${f}`, `reset ${a}`)),
      ),
    });
  });

const renewal = (destroy: string, ...create: string[]) =>
  perhapsAllowed(same(destroy)).map((line) => [line, ...create]);

const renew = weighted(
  [
    4,
    buffer.chain((name) =>
      renewal(`free ${POOL_OF[name as keyof typeof POOL_OF]} ${name}`, allocation(name)),
    ),
  ],
  [2, pool.chain((name) => renewal(`destroy ${name}`, ...poolWithBuffers(name)))],
  [
    3,
    fence.chain((name) =>
      pick("", "signaled").chain((state) => renewal(`destroy ${name}`, `fence ${name} ${state}`)),
    ),
  ],
  [1, binary.chain((name) => renewal(`destroy ${name}`, `semaphore ${name}`))],
  [1, timeline.chain((name) => renewal(`destroy ${name}`, `semaphore ${name} timeline=0`))],
  [1, event.chain((name) => renewal(`destroy ${name}`, `event ${name}`))],
  [1, renewal("destroy w", "swapchain w")],
);

const stray = weighted(
  [20, lines(text`${oneIn(8, pick("worker:"))} ${perhapsAllowed(call)}`)],
  [2, renew],
  [1, buffer.chain(recording)],
  [1, lines(text`worker: ${heldCall} allow hold`)],
  [2, lines(pick("release"))],
);
const strays = (maxLength: number) =>
  fc.array(stray, { minLength: 1, maxLength }).map((all) => all.flat());
const times = (count: number, round: string[]) => Array.from({ length: count }, () => round).flat();

/** A round that has been learnt, and then the same with other calls in it, or with one left out. */
const disturbedFrames = fc
  .record({
    learnt: frame,
    count: fc.integer({ min: 1, max: 2 }),
    at: fc.nat(20),
    dropped: fc.constantFrom(0, 0, 1),
    others: fc.option(fc.oneof(fc.constant([]), strays(3)), { freq: 2 }),
  })
  .map(({ learnt: { round, meddling }, count, at, dropped, others }) => [
    ...times(count, round),
    ...round.toSpliced(at % round.length, dropped, ...(others ?? meddling)),
    ...round,
  ]);

const phrase = weighted(
  [5, disturbedFrames],
  [
    3,
    fc
      .tuple(fc.integer({ min: 1, max: 3 }), strays(6))
      .map(([count, round]) => times(count, round)),
  ],
  // Mistakes make the shim ask, so a program must often find its way back to a clean state.
  [
    2,
    fc.constant([
      "release",
      "idle d",
      "reset-fence f0,f1,f2",
      "reset-pool p2",
      "record x,y,z,a,b,c,e",
    ]),
  ],
);

export const calls = fc
  .array(phrase, { minLength: 4, maxLength: 16, size: "max" })
  .map((all) => all.flat());

const SETUP = [
  "device d features=nestedCommandBuffer,nestedCommandBufferSimultaneousUse",
  ...[0, 1, 2].map((index) => `queue q${index} index=${index}`),
  ...Object.keys(POOLS).flatMap(poolWithBuffers),
  "fence f0,f1,f2",
  "semaphore s0,s1",
  "semaphore t0,t1 timeline=0",
  "event e0",
  "event e1",
  "swapchain w",
  "record x,y,z,a,b,c,e",
];

const OFFSETS = { previous: -1, last: 0, coming: 1, next: 1 };

/** Makes a script of any selection of lines, which is what lets them be shrunk. */
export function scriptOf(chosen: readonly string[]): string {
  const lastValues = new Map<string, number>();
  const withValue = (_: string, gives = "", name: string, which: keyof typeof OFFSETS) => {
    const value = Math.max(0, (lastValues.get(name) ?? 0) + OFFSETS[which]);
    if (which === "next") lastValues.set(name, value);
    return `${gives || `${name}:`}${value}`;
  };
  const script = [...SETUP];
  let holding = false;
  for (const line of [...chosen, "release"]) {
    // The puppet holds one call at a time.
    if (line === "release" || line.endsWith(" hold")) {
      if (holding) script.push("release");
      holding = line !== "release";
    }
    if (line !== "release")
      script.push(
        line
          .replace(/(gives=)?(t\d):([a-z]+)/g, withValue)
          .replace(/ +/g, " ")
          .trim(),
      );
  }
  return script.join("\n");
}
