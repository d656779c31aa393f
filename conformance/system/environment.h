#pragma once

#include <cstdlib>
#include <string>

namespace bitexact {

// An empty variable counts as absent.
inline std::string environment(const char* name, const char* if_absent = "") {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : if_absent;
}

}  // namespace bitexact
