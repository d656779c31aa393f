// The functions of libavformat that we call. It is loaded at the first container, since it pulls in a hundred
// other libraries, and loading those takes far longer than decoding a small stream.
#pragma once

extern "C" {
#include <libavformat/avformat.h>
}

#include <string>

namespace bitexact {

class Avformat {
  struct Symbol {
    template <class Function>
    operator Function*() const {
      return reinterpret_cast<Function*>(address);
    }

    void* address;
  };

  Avformat();
  Symbol find(const char* name) const;

  void* library_;

 public:
  // Throws if the library is not installed.
  static const Avformat& get();
  // The first error that the library has logged on this thread since the last call. Nothing is ever printed.
  static std::string take_complaint();

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name
#define BITEXACT_FUNCTION(name) decltype(&::name) name = find(#name)
  BITEXACT_FUNCTION(av_dict_free);
  BITEXACT_FUNCTION(av_dict_set);
  BITEXACT_FUNCTION(av_find_input_format);
  BITEXACT_FUNCTION(av_free);
  BITEXACT_FUNCTION(av_log_set_callback);
  BITEXACT_FUNCTION(av_malloc);
  BITEXACT_FUNCTION(av_packet_alloc);
  BITEXACT_FUNCTION(av_packet_free);
  BITEXACT_FUNCTION(av_packet_unref);
  BITEXACT_FUNCTION(av_read_frame);
  BITEXACT_FUNCTION(av_strerror);
  BITEXACT_FUNCTION(avformat_alloc_context);
  BITEXACT_FUNCTION(avformat_close_input);
  BITEXACT_FUNCTION(avformat_open_input);
  BITEXACT_FUNCTION(avio_alloc_context);
  BITEXACT_FUNCTION(avio_context_free);
#undef BITEXACT_FUNCTION
};

}  // namespace bitexact
