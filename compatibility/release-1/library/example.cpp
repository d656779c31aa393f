// example IN.y4m: encodes a clip without loss, prints the size of each picture that it decodes to, and
// mutates it.
#include <fstream>
#include <iostream>
#include <sstream>
#include <vector>

#include "bitexact_mutator.h"
#include "codec/encode/encode.h"
#include "codec/stream.h"

int main(int argc, char** argv) {
  try {
    std::ifstream clip(argc > 1 ? argv[1] : "", std::ios::binary);
    bitexact::VideoReader video(clip);
    bitexact::EncodeOptions options;
    options.lossless = true;
    std::stringstream stream;
    bitexact::encode(video, options, stream);

    bitexact::decode(stream, {}, [](const bitexact::OutputPicture& picture) {
      std::cout << picture.crop.width << 'x' << picture.crop.height << '\n';
    });

    const std::string bytes = stream.str();
    std::vector<uint8_t> mutant(bytes.begin(), bytes.end());
    mutant.resize(2 * bytes.size());
    if (bitexact_mutate(mutant.data(), bytes.size(), mutant.size(), 1, BITEXACT_MUTATE_ALL) > 0)
      std::cout << "mutated\n";
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
