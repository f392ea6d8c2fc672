#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "grader/child/pool/judge/rules.h"
#include "grader/child/pool/judge/trace.h"

namespace pinbase::grader::pool {

/// A request that breaks a rule.
struct Finding {
  /// What an assertion in the printed code should check.
  enum Check { succeeds, fails, holds, on_disk, is_read, not_read, not_written, allocation };

  std::string rule;
  std::string sentence;
  Check check = succeeds;
  int page = -1;
  Stamp value = 0;  ///< The stamp for `holds` and `on_disk`. For `allocation`, the change.
  const Exchange* exchange = nullptr;
};

/// Follows a trace, and checks it against the handout. It holds no replacement policy. It knows
/// only what every right pool must do, so a page is resident, absent, or possibly either.
///
/// Every group judges the results of the calls. The disk's log is judged only by the groups that
/// are about it, so that one extra read does not cost every group.
class Model {
 public:
  Model(const Rules& rules, const TestCase& test, const Replies& replies, const Trace& trace);

  std::optional<Finding> first_finding();

 private:
  enum class Residence { absent, unknown, resident };
  static constexpr long never = -1;

  struct Page {
    int pins = 0;
    Stamp contents = no_stamp;  ///< no_stamp while any bytes are right.
    Stamp declared = no_stamp;  ///< The contents at the last dirty unpin, or a later write.
    Stamp on_disk = no_stamp;
    bool may_be_dirty = false;
    int address = -1;

    long seen_at = never;  ///< The last request at which it was in the pool.
    bool flushed = false;  ///< Since then. A flush may empty the frame.

    // Steps, for the explanations. 0 if there is none.
    int pinned_at = 0, changed_at = 0, unpinned_clean_at = 0, write_failed_at = 0;
    int evicted_at = 0, due_out_at = 0, freed_at = 0;
  };

  /// What the disk did during the current request.
  struct DiskWork {
    int reads = 0;  ///< Of the request's own page.
    int writes = 0;
    bool failed = false;       ///< Any call.
    bool failed_read = false;  ///< Of the request's own page.
    std::set<int> allocated, freed;
    std::optional<Finding> waste;  ///< A needless read or write. A wrong result comes first.
  };

  // model.cpp: the results of the calls.
  void check_request();
  void check_pin();
  void check_new_page();
  void check_held_bytes();
  void check_unpin();
  void check_free();
  void check_flush();
  void check_flush_all();
  void check_restart();
  void take_frame(int id);
  void check_bytes(int id, bool was_in_frame);
  void require_failure(const std::string& rule, const std::string& because, const char* codes);
  void require_room(const char* rule);
  void require_on_disk(int id, const std::string& rule, const std::string& by);
  void report_lost_change(int id, Finding::Check check);

  // disk_rules.cpp: the disk's log, and what it says about hits and victims.
  void follow_disk();
  void follow_write(const DiskEvent& event);
  void follow_allocation(const DiskEvent& event);
  void check_allocation(int first, int run, int freed);
  void check_reads(Residence before);
  void check_victim(bool was_in_frame);

  Page& page(int id);
  Residence residence(const Page& page) const;
  bool is_in_its_frame(int id);
  void make_room();
  bool all_pinned() const { return pinned_pages_ >= frames_; }
  const Request& request() const { return current_->request; }
  const Outcome& outcome() const { return current_->outcome; }
  int step() const { return current_->step; }
  std::string name(int id) const { return trace_.describe(id, step()); }
  std::string call() const;
  std::string status() const;
  std::string describe(Stamp stamp) const;

  /// Only the first finding counts.
  void report(Finding finding);

  const Rules& rules_;
  const TestCase& test_;
  const Replies& replies_;
  const Trace& trace_;
  int frames_;
  bool judges_reads_, judges_writes_;

  const Exchange* current_ = nullptr;
  DiskWork disk_;
  std::optional<Finding> finding_;

  Allocation allocation_;
  std::map<int, Page> pages_;
  std::map<int, int> page_at_;    ///< By address.
  std::map<int, int> victim_at_;  ///< The policy's victims, by step.
  int pinned_pages_ = 0;
  int filled_frames_ = 0;  ///< At most.
  std::size_t next_answer_ = 0;
  int last_failure_ = 0;  ///< A step.
  int last_free_ = 0;

  long now_ = 0;  ///< Counts requests.
  long possible_eviction_ = never;
  long all_evicted_ = never;  ///< No page that was unpinned at that request is in the pool.
};

}  // namespace pinbase::grader::pool
