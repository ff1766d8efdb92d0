// Past its caps the model forgets towards silence: a legal program must stay free of findings.
import { MODES, runScript } from "../harness/puppet";

const PAST_THE_CAP = 5000;
const times = (lines) =>
  Array.from({ length: PAST_THE_CAP }, (_, index) => lines(index + 1)).join("\n");
const SET_UP =
  "device d\nqueue q\nqueue other index=1\npool p flags=reset\nallocate p a,b\nrecord a,b\nfence f\nsemaphore t timeline=0";

describe.each(Object.entries(MODES))("%s", (_mode, environment) => {
  const raised = (script) =>
    runScript(`${SET_UP}\n${script}`, { environment }).flatMap(({ messages }) =>
      messages.map(({ id }) => id),
    );

  test("a wait for a timeline value whose signal has been forgotten still proves it", () => {
    expect(
      raised(
        `submit q a signal=t:1\n${times((n) => `submit q - signal=t:${n + 1}`)}\nwait-value t:1\nreset a`,
      ),
    ).toEqual([]);
  });

  test("a forgotten wait still proves its signaller", () => {
    const script = `semaphore s\nsubmit other a signal=s\nsubmit q b wait=s fence=f\n${times((n) => `submit q - wait=t:${n}`)}\nwait f\nreset a`;
    expect(raised(script)).toEqual([]);
  });

  test("a forgotten wait still proves a signaller that comes later", () => {
    const script = `submit q b wait=t:1 fence=f\n${times((n) => `submit q - wait=t:${n + 1}`)}\nsubmit other a signal=t:1\nwait f\nreset a`;
    expect(raised(script)).toEqual([]);
  });

  test("a buffer stays pending through any number of later submissions", () => {
    expect(raised(`submit q a\n${times((n) => `submit q - signal=t:${n}`)}\nreset a`)).toEqual([
      "VUID-vkResetCommandBuffer-commandBuffer-00045",
    ]);
  });
});
