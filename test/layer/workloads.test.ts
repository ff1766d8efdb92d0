// The benchmark's workloads, untimed.
import { runUntimed, steadyAsks } from "../../bench/asks";
import { environment, layerName } from "../../bench/layers";
import { COMPARED, SCALED } from "../../bench/workloads";
import { currentKhronosLayer, systemKhronosLayer } from "../../scripts/khronos-layers";
import { testDriver } from "../harness/programs";

const PEERS = [systemKhronosLayer(), currentKhronosLayer()];

describe.each(COMPARED)("$name", (workload) => {
  test("asks nothing in a steady frame", async () => {
    expect(await steadyAsks(workload)).toBe(0);
  });
});

describe.each(SCALED)("$name", ({ sizes: [size], ...workload }) => {
  test("asks nothing in a steady iteration", async () => {
    expect(await steadyAsks({ ...workload, size, iterations: 2000, driver: testDriver() })).toBe(0);
  });
});

const ON_LAVAPIPE = [
  ...COMPARED,
  ...SCALED.filter(({ testDriverOnly }) => !testDriverOnly).map((each) => ({ ...each, size: 10 })),
];

describe.each(ON_LAVAPIPE)("$name", (workload) => {
  test.each(PEERS.map((peer) => [layerName(peer), peer]))(
    "is valid and leaks nothing for %s",
    (_name, peer) => {
      const run = () => runUntimed({ ...workload, iterations: 4 }, environment(workload, peer));
      expect(run).not.toThrow();
    },
  );
});
