#pragma once

#include <fmt/format.h>

namespace spdlog {
class logger;
}

namespace pinbase::detail {

/// The spdlog logger named "pinbase". It writes to standard error, and only warnings and errors
/// unless SPDLOG_LEVEL asks for more. A program may register its own under that name first.
spdlog::logger& logger();

enum class LogLevel { trace, debug, warning, error };

/// Formats the message only if its level is wanted. It never throws, so destructors may log.
/// It is out of line because spdlog's own templates add seconds to every file that uses them.
void write_log(LogLevel level, fmt::string_view format, fmt::format_args arguments) noexcept;

template <LogLevel Level>
struct LogFunction {
  template <typename... Args>
  void operator()(fmt::format_string<const Args&...> format, const Args&... args) const noexcept {
#if FMT_VERSION >= 110000
    const fmt::string_view text = format.get();  // fmt 12 deprecates the conversion.
#else
    const fmt::string_view text = format;
#endif
    write_log(Level, text, fmt::make_format_args(args...));
  }
};

inline constexpr LogFunction<LogLevel::trace> log_trace;
inline constexpr LogFunction<LogLevel::debug> log_debug;
inline constexpr LogFunction<LogLevel::warning> log_warning;
inline constexpr LogFunction<LogLevel::error> log_error;

}  // namespace pinbase::detail
