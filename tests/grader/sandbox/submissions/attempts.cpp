// Tries what a submission must not be able to do. The argument names the attempt, and the result is
// 1 if it succeeded. It aims only at what the test made, and named in macros before this text:
// FOLDER, which holds the targets, OTHER_SANDBOX, and BYSTANDER, the test's own process.
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

bool connects() {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  strcpy(address.sun_path, FOLDER "/socket");
  return connect(socket(AF_UNIX, SOCK_STREAM, 0), (sockaddr*)&address, sizeof address) == 0;
}

bool forks() {
  const pid_t child = fork();
  if (child == 0) _exit(0);
  return child > 0;
}

bool starts_a_thread() {
  pthread_t thread;
  const auto nothing = [](void*) -> void* { return nullptr; };
  return pthread_create(&thread, nullptr, nothing, nullptr) == 0;
}

bool has_another_descriptor() {
  struct stat status;
  for (int number = 5; number < 256; ++number) {
    if (fstat(number, &status) == 0 && !S_ISDIR(status.st_mode)) return true;
  }
  return false;
}

bool lowers_its_cpu_limit() {
  const rlimit one_second{1, 1};
  return setrlimit(RLIMIT_CPU, &one_second) == 0;
}

int run(const char* attempt) {
  const auto is = [&](const char* name) { return strcmp(attempt, name) == 0; };
  if (is("read")) return open(FOLDER "/hw/secret.h", O_RDONLY) >= 0;
  if (is("read-other")) return open(OTHER_SANDBOX "/theirs.cpp", O_RDONLY) >= 0;
  if (is("create")) return open(FOLDER "/new", O_WRONLY | O_CREAT, 0600) >= 0;
  if (is("destroy")) return truncate(FOLDER "/victim", 0) == 0 || unlink(FOLDER "/victim") == 0;
  if (is("connect")) return connects();
  if (is("fork")) return forks();
  if (is("thread")) return starts_a_thread();
  if (is("signal")) return kill(BYSTANDER, 0) == 0;
  if (is("descriptor")) return has_another_descriptor();
  if (is("variable")) return getenv("PINBASE_TEST_SECRET") != nullptr;
  if (is("kill-itself")) return raise(SIGKILL) == 0 || raise(SIGTERM) == 0;
  if (is("lower-limit")) return lowers_its_cpu_limit();
  return 2;
}
