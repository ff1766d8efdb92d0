#include "engine.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

TEST(Frames, Clean) {
    engine::Engine().drawFrames(1);
}

TEST(Frames, Scene) {
    engine::Engine().drawScene(std::getenv("ENGINE_SHADOWS") != nullptr);
}

TEST(Frames, Pending) {
    engine::Engine().drawWithoutWaiting();
}

TEST(Uploads, Staging) {
    engine::Engine().dropStagingEarly();
}

TEST(Uploads, Threads) {
    engine::Engine().recordOnTwoThreads();
}

TEST(Uploads, EmptyMesh) {
    engine::Engine().createEmptyMesh();
}
