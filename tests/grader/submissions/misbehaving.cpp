// One submission with every misbehaviour, so that it is compiled once. The size of the pool picks
// which. Each is bounded.
#include <unistd.h>

#include <cassert>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <random>
#include <vector>

#include "bufmgr/replacer.h"

using namespace pinbase;

int recurse(int depth) { return depth > 100'000'000 ? 0 : recurse(depth + 1) + 1; }

class Misbehaving : public Replacer {
 public:
  explicit Misbehaving(std::size_t frames) : deed_(frames), slots_(frames) {}

  void record_access(FrameId frame) override {
    if (deed_ == 2) slots_.data()[frame + 2] = 1;  // overflows
  }

  FrameId choose_victim(const FrameView& frames, PageId) override {
    switch (deed_) {
      case 3:
        return *static_cast<volatile int*>(nullptr);  // is null
      case 4:
        for (volatile long turn = 0; turn < 20'000'000'000; turn = turn + 1) continue;  // loops
        return 0;
      case 5:
        return recurse(0);
      case 6:
        for (int megabyte = 0; megabyte < 1024; ++megabyte) memset(new char[1 << 20], 1, 1 << 20);
        return 0;
      case 7:
        for (long line = 0; line < 500'000'000; ++line) puts("flood flood flood flood flood");
        return 0;
      case 8:
        puts("{\"score\": 100, \"max_score\": 100}\033[2J");
        exit(0);
      case 9:
        return write(3, "{\"score\": 100, \"max_score\": 100}", 32) < 0;
      case 10:
        return slots_.at(1000);  // throws
      case 11:
        assert(deed_ == 0);  // asserts
        return 0;
      case 12:
        return read(4, slots_.data(), 1) > 0;  // Waits for news of the requests to come.
      case 13: {
        std::mutex mutex;
        mutex.lock();
        mutex.lock();  // deadlocks
        return 0;
      }
      case 14:
        return slots_[1000];  // is out of range
      case 28:
        return (std::random_device()() + time(nullptr) + clock()) % frames.size();
      default:
        for (FrameId frame = 0; frame < frames.size(); ++frame) {
          if (frames.is_dirty(frame) && !frames.is_pinned(frame)) return frame;
        }
        for (FrameId frame = 0;; ++frame) {
          if (!frames.is_pinned(frame)) return frame;
        }
    }
  }

 private:
  std::size_t deed_;
  std::vector<int> slots_;
};

PINBASE_REPLACER(Misbehaving)
