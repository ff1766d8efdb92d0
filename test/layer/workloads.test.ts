// The benchmark's workloads, untimed.
import { runUntimed, steadyAsks } from "../../bench/asks";
import { environment, layerName } from "../../bench/layers";
import { COMPARED } from "../../bench/workloads";
import { currentKhronosLayer, systemKhronosLayer } from "../../scripts/khronos-layers";

const PEERS = [systemKhronosLayer(), currentKhronosLayer()];

describe.each(COMPARED)("$name", (workload) => {
  test("asks nothing in a steady frame", async () => {
    expect(await steadyAsks(workload)).toBe(0);
  });

  test.each(PEERS.map((peer) => [layerName(peer), peer]))("is valid for %s", (_name, peer) => {
    runUntimed({ ...workload, iterations: 4 }, environment(workload, peer));
  });
});
