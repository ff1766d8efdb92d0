// A small engine with a team's usual mistakes. Its header keeps Vulkan-Hpp out of the tests' build.
#pragma once

#include <memory>

namespace engine {

class Engine {
  public:
    Engine();
    ~Engine();

    void drawFrames(int count);
    // Each pass submits a buffer that it has not ended, through the one wrapper.
    void drawScene(bool withShadows);
    void drawWithoutWaiting();
    void dropStagingEarly();
    void recordOnTwoThreads();
    void createEmptyMesh();

  private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace engine
