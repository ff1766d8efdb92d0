// The bind points at which shaders use descriptor sets. Several travel as a mask of `1 << index`.

export interface BindPoint {
  readonly name: string;
  /** Its `VkPipelineBindPoint`. */
  readonly value: number;
  /** The `VkShaderStageFlags` that stand for it, in the commands that take stages instead. */
  readonly stages: number;
}

export const BIND_POINTS: readonly BindPoint[] = [
  { name: "Graphics", value: 0, stages: 0x800df },
  { name: "Compute", value: 1, stages: 0x20 },
  { name: "RayTracing", value: 1000165000, stages: 0x3f00 },
  { name: "SubpassShading", value: 1000369003, stages: 0x4000 },
  { name: "ExecutionGraph", value: 1000134000, stages: 0 },
];
