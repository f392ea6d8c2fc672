#include "grader/replacer/host.h"

#include <stdexcept>
#include <utility>

#include "grader/child/replacer/protocol.h"

namespace pinbase::grader {
namespace {

class LocalHost final : public Host {
 public:
  explicit LocalHost(Policy policy) : policy_(std::move(policy)) {}
  Policy policy() override { return policy_; }

 private:
  Policy policy_;
};

/// A submission's process. Calls wait in a batch until a question needs them done.
class ConfinedHost final : public Host {
 public:
  ConfinedHost(const std::shared_ptr<const Program>& program, const ProcessLimits& limits,
               Printing printing)
      : process_(program, limits, Findings::standard, printing) {}

  Policy policy() override;
  void settle() override { heap_bytes(); }
  std::optional<Fault> fault() const override { return fault_; }
  Seconds cpu_time() const override { return process_.cpu_time(); }
  std::size_t heap_bytes() override { return ask({protocol::Call::heap_bytes, 0, 0}); }

  void enqueue(const protocol::Message& message) { batch_.push_back(message); }

  void tell(const protocol::Message& message) {
    enqueue(message);
    if (batch_.size() >= longest_batch) settle();
  }

  std::uint64_t ask(const protocol::Message& question) {
    if (fault_) throw std::runtime_error(fault_->text);
    enqueue(question);
    protocol::Answer answer{};
    if (!process_.send(std::as_bytes(std::span(batch_))) ||
        !process_.receive(std::as_writable_bytes(std::span(&answer, 1)))) {
      fail(process_.crash());
    }
    batch_.clear();
    if (answer.question != ++questions_) fail(process_.reject_answer());
    return answer.value;
  }

  std::string ask_text(const protocol::Message& question) {
    const std::uint64_t length = ask(question);
    if (length > protocol::longest_note) fail(process_.reject_answer());
    std::string text(length, ' ');
    if (!process_.receive(std::as_writable_bytes(std::span(text)))) fail(process_.crash());
    return text;
  }

 private:
  /// The limit on the time to an answer covers this many calls at most.
  static constexpr std::size_t longest_batch = 256;

  [[noreturn]] void fail(const Crash& crash) {
    fault_ = {crash.what + crash.details, crash.at_limit};
    throw std::runtime_error(fault_->text);
  }

  ChildProcess process_;
  std::vector<protocol::Message> batch_;
  std::uint64_t questions_ = 0;
  std::optional<Fault> fault_;
};

/// Stands in the pool for the replacer in a submission's process.
class Forwarder final : public Replacer {
 public:
  Forwarder(std::shared_ptr<ConfinedHost> host, std::size_t frames)
      : host_(std::move(host)), frames_(frames) {
    host_->enqueue({protocol::Call::construct, static_cast<std::uint32_t>(frames), 0});
  }
  ~Forwarder() override { host_->enqueue({protocol::Call::destroy, 0, 0}); }

  void record_load(FrameId frame, PageId page) override {
    frames_[frame].dirty = false;
    suspect(frame);
    host_->tell({protocol::Call::load, frame, number(page)});
  }
  void record_access(FrameId frame) override {
    suspect(frame);
    host_->tell({protocol::Call::access, frame, 0});
  }
  void record_unpin(FrameId frame, Hint hint) override {
    host_->tell({protocol::Call::unpin, frame, static_cast<std::uint32_t>(hint)});
  }
  void record_remove(FrameId frame, Removal why) override {
    host_->tell({protocol::Call::remove, frame, static_cast<std::uint32_t>(why)});
  }
  void record_free(PageId page) override { host_->tell({protocol::Call::free, 0, number(page)}); }

  FrameId choose_victim(const FrameView& frames, PageId incoming) override {
    send_dirty_bits(frames);
    return static_cast<FrameId>(host_->ask({protocol::Call::choose_victim, 0, number(incoming)}));
  }

  std::string describe(FrameId frame) const override {
    return host_->ask_text({protocol::Call::describe, frame, 0});
  }

 private:
  struct Frame {
    bool dirty = false;  ///< As the child believes.
    bool is_suspect = false;
  };

  void suspect(FrameId frame) {
    if (!std::exchange(frames_[frame].is_suspect, true)) suspects_.push_back(frame);
  }

  /// No call reports a dirty bit, but a page can become dirty only while it is pinned. A flush can
  /// clean any page, so each miss also checks the next 64 frames.
  void send_dirty_bits(const FrameView& frames) {
    const auto send = [&](FrameId frame) {
      const bool dirty = frames.is_dirty(frame);
      if (std::exchange(frames_[frame].dirty, dirty) == dirty) return;
      host_->enqueue({protocol::Call::set_dirty, frame, dirty ? 1U : 0U});
    };
    for (const FrameId frame : suspects_) {
      send(frame);
      frames_[frame].is_suspect = frames.is_pinned(frame);
    }
    std::erase_if(suspects_, [&](FrameId frame) { return !frames_[frame].is_suspect; });
    for (std::size_t left = std::min<std::size_t>(frames.size(), 64); left > 0; --left) {
      send(turn_ = (turn_ + 1) % frames.size());
    }
  }

  std::shared_ptr<ConfinedHost> host_;
  std::vector<Frame> frames_;
  std::vector<FrameId> suspects_;  ///< Pinned at some time since the last victim was chosen.
  FrameId turn_ = 0;
};

Policy ConfinedHost::policy() {
  const std::shared_ptr<ConfinedHost> borrowed(std::shared_ptr<void>(), this);
  return {process_.program().submission.name,
          [borrowed](std::size_t frames) { return std::make_unique<Forwarder>(borrowed, frames); }};
}

}  // namespace

Solution trusted(const Policy& policy) {
  return {{policy.name(), {}},
          [policy](const ProcessLimits&, Printing) { return std::make_unique<LocalHost>(policy); }};
}

Solution confined(const std::shared_ptr<const Program>& program) {
  Source all{program->submission.name, {}};
  for (const Source& file : program->submission.files) all.text += file.text;
  if (program->submission.files.size() == 1) all.name = program->submission.files[0].name;
  return {all,
          [program](const ProcessLimits& limits, Printing printing) {
            return std::make_unique<ConfinedHost>(program, limits, printing);
          },
          [program] { program->sandbox.throw_if_machine_failed(); }};
}

Policy confined_policy(const std::shared_ptr<const Program>& program) {
  static constexpr ProcessLimits limits{Seconds(5), Seconds(24 * 3600), Seconds(5),
                                        std::size_t{2048} << 20};
  return {program->submission.name, [program](std::size_t frames) {
            auto host = std::make_shared<ConfinedHost>(program, limits, Printing::shown);
            return std::make_unique<Forwarder>(std::move(host), frames);
          }};
}

}  // namespace pinbase::grader
