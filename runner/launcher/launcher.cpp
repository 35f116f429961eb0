// bin/wdmsweep of the archive. It is linked statically, and starts lib/wdmsweep through the loader
// and with the libraries beside that, so it needs nothing of the host but its kernel.
#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

int main(int count, char** words) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the name so
  const char* started_as = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  char* resolved = realpath(started_as, nullptr);
  const std::string launcher = resolved != nullptr ? resolved : started_as;
  std::free(resolved);
  const std::string lib = launcher.substr(0, launcher.rfind('/') + 1) + "../lib/";
  setenv("WDMSWEEP_LAUNCHER", launcher.c_str(), 1);
  setenv("GCONV_PATH", (lib + "gconv").c_str(), 1);
  unsetenv("LD_PRELOAD");  // a site's library is built for the host's C library
  std::vector<std::string> command{lib + "ld-linux-x86-64.so.2", "--inhibit-cache",
                                   "--library-path", "$ORIGIN", lib + "wdmsweep"};
  command.insert(command.end(), words + 1, words + count);
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execv(arguments.front(), arguments.data());
  std::fprintf(stderr,
               "wdmsweep: error: cannot start %s: %s; keep bin and lib together, and link to "
               "bin/wdmsweep in place of copying it\n",
               arguments.front(), std::strerror(errno));
  return 1;
}
