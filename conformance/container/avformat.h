// The functions of libavformat that we call. It is loaded at the first container, since it pulls in a hundred
// other libraries, and loading those takes far longer than decoding a small stream.
#pragma once

extern "C" {
#include <libavformat/avformat.h>
}

#include <memory>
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
  // `complaint`, or without one the library's words for `code`.
  std::string reason(int code, const std::string& complaint) const;

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name
#define BITEXACT_FUNCTION(name) decltype(&::name) name = find(#name)
  BITEXACT_FUNCTION(av_dict_free);
  BITEXACT_FUNCTION(av_dict_set);
  BITEXACT_FUNCTION(av_find_input_format);
  BITEXACT_FUNCTION(av_free);
  BITEXACT_FUNCTION(av_log_set_callback);
  BITEXACT_FUNCTION(av_malloc);
  BITEXACT_FUNCTION(av_mallocz);
  BITEXACT_FUNCTION(av_packet_alloc);
  BITEXACT_FUNCTION(av_packet_free);
  BITEXACT_FUNCTION(av_packet_unref);
  BITEXACT_FUNCTION(av_probe_input_format3);
  BITEXACT_FUNCTION(av_read_frame);
  BITEXACT_FUNCTION(av_strerror);
  BITEXACT_FUNCTION(av_write_frame);
  BITEXACT_FUNCTION(av_write_trailer);
  BITEXACT_FUNCTION(avformat_alloc_context);
  BITEXACT_FUNCTION(avformat_alloc_output_context2);
  BITEXACT_FUNCTION(avformat_close_input);
  BITEXACT_FUNCTION(avformat_free_context);
  BITEXACT_FUNCTION(avformat_new_stream);
  BITEXACT_FUNCTION(avformat_open_input);
  BITEXACT_FUNCTION(avformat_write_header);
  BITEXACT_FUNCTION(avio_alloc_context);
  BITEXACT_FUNCTION(avio_closep);
  BITEXACT_FUNCTION(avio_context_free);
  BITEXACT_FUNCTION(avio_open);
#undef BITEXACT_FUNCTION
};

inline const Avformat& av() { return Avformat::get(); }

struct AvRelease {
  void operator()(AVIOContext* io) const {
    av().av_free(io->buffer);
    av().avio_context_free(&io);
  }
  void operator()(AVFormatContext* context) const {
    if (context->oformat == nullptr) return av().avformat_close_input(&context);
    av().avio_closep(&context->pb);
    av().avformat_free_context(context);
  }
  void operator()(AVPacket* packet) const { av().av_packet_free(&packet); }
};

template <class T>
using AvOwned = std::unique_ptr<T, AvRelease>;

template <class T>
T* allocated(T* pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

}  // namespace bitexact
