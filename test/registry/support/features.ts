// Device features as structures, which the table of device commands does not describe.

/** Each structure's `sType`, and how many features it has. */
const CORE = [1000059000, 55] as const;
const NESTING = [1000451000, 3] as const;
const TILE_IMAGE = [1000395000, 3] as const;
const TILE_SHADING = [1000309000, 14] as const;

const FEATURES = {
  occlusionQueryPrecise: [CORE, 23],
  pipelineStatisticsQuery: [CORE, 24],
  variableMultisampleRate: [CORE, 53],
  inheritedQueries: [CORE, 54],
  dynamicRendering: [[1000044003, 1], 0],
  dynamicRenderingLocalRead: [[1000232000, 1], 0],
  nestedCommandBuffer: [NESTING, 0],
  nestedCommandBufferRendering: [NESTING, 1],
  shaderTileImageColorReadAccess: [TILE_IMAGE, 0],
  shaderTileImageDepthReadAccess: [TILE_IMAGE, 1],
  shaderTileImageStencilReadAccess: [TILE_IMAGE, 2],
  tileShadingPerTileDraw: [TILE_SHADING, 7],
  tileShadingPerTileDispatch: [TILE_SHADING, 8],
} as const;

export type Feature = keyof typeof FEATURES;

const HEADER_SIZE = 16;

/** Their `pNext` is still NULL. */
export function featureStructures(features: readonly Feature[]): Buffer[] {
  const structures = new Map<number, Buffer>();
  for (const [[sType, count], index] of features.map((feature) => FEATURES[feature])) {
    const bytes = structures.get(sType) ?? Buffer.alloc(HEADER_SIZE + 4 * count);
    bytes.writeUInt32LE(sType);
    bytes.writeUInt32LE(1, HEADER_SIZE + 4 * index);
    structures.set(sType, bytes);
  }
  return [...structures.values()];
}
