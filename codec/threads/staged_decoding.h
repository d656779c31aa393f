// Joins a standard's parser and decoder through a pipeline.
#pragma once

#include "codec/bits/nal.h"
#include "codec/threads/pipeline.h"

namespace bitexact {

// What the listener that sends records through a pipeline is made of, in either standard.
template <class Listener>
class RelayBase : public Listener {
 public:
  RelayBase(Pipeline& pipeline, Listener& decoder) : pipeline_(pipeline), decoder_(decoder) {}

 protected:
  // Copies the arguments.
  template <class Method, class... Arguments>
  void relay(Method method, const Arguments&... arguments) {
    pipeline_.send([=, &decoder = decoder_] { (decoder.*method)(arguments...); });
  }

  Pipeline& pipeline_;
  Listener& decoder_;
};

// `parse` is that of the decoder's own standard.
template <class Decoder, class Relay>
void decode_in_stages(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink, Target target,
                      int threads) {
  Pipeline pipeline(diagnostics, sink, threads);
  Decoder decoder(pipeline.decoder_diagnostics(),
                  [&](const OutputPicture& picture) { pipeline.put_out(picture); }, {target, &pipeline});
  Relay relay(pipeline, decoder);
  const auto parse_stream = [&] {
    pipeline.overlaps() ? parse(source, pipeline.parser_diagnostics(), relay)
                        : parse(source, diagnostics, decoder);
  };
  pipeline.run(
      {parse_stream, [&](Unpacker& bytes) { relay.decode_unit(bytes); }, [&] { return decoder.waiting(); }});
}

}  // namespace bitexact
