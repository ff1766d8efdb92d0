// What a report keeps of the queues before a finding.
import { Sandbox } from "../cli/sandbox";
import { testDriver, testDriverLibrary } from "../harness/programs";
import { buildProgram } from "./programs";

/** A star marks the finding's own semaphore. */
function timelineOf(mistake: string) {
  const box = new Sandbox({ VK_ICD_FILENAMES: testDriver() });
  box.run([buildProgram("frames.c", "frames"), mistake, testDriverLibrary()]);
  const [{ queueTimeline }] = box.report().findings;
  const names = new Map(
    queueTimeline.queues.flatMap(({ label, calls }) =>
      calls.map(({ call }, index) => [call, `${/(\w+)"?$/.exec(label)[1]} ${index}`]),
    ),
  );
  return queueTimeline.semaphores.map(
    ({ label, from, to, involved }) =>
      `${involved ? "*" : ""}${label}: ${names.get(from)} -> ${names.get(to)}`,
  );
}

test("a frame loop's semaphores lead from acquire to submit to present", () => {
  expect(timelineOf("present_semaphore_per_frame")).toEqual([
    'semaphore "acquired 0": acquires 0 -> graphics 0',
    '*semaphore "rendered 0": graphics 0 -> graphics 1',
    'semaphore "acquired 1": acquires 1 -> graphics 2',
    'semaphore "rendered 1": graphics 2 -> graphics 3',
    'semaphore "acquired 0": acquires 2 -> undefined',
  ]);
});

test("a semaphore leads from one queue to another", () => {
  expect(timelineOf("wait_without_signal")).toEqual([
    '*semaphore "simulated": compute 0 -> graphics 0',
  ]);
});

test("a timeline's signal has its value", () => {
  expect(timelineOf("timeline_goes_back")).toEqual([
    expect.stringMatching(/^\*semaphore "uploads".* 5: graphics 0 -> undefined$/),
  ]);
});
