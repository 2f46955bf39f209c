#include "report/drawing/picture.hpp"

#include <png.h>

#include <algorithm>
#include <array>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::report {
namespace {

/// The palette has one more entry, for values that are not finite.
constexpr std::size_t shades = 255;

std::vector<png_byte> palette() {
  // Evenly spaced samples of viridis, by Nathaniel Smith, Stéfan van der Walt and Eric Firing
  // (CC0).
  constexpr std::array viridis{0x440154, 0x48186a, 0x472d7b, 0x424086, 0x3b528b, 0x33638d,
                               0x2c728e, 0x26818e, 0x21908c, 0x1f9f88, 0x28ae80, 0x3ebc74,
                               0x5dc963, 0x82d34c, 0xabdc32, 0xd5e21a, 0xfde725};
  std::vector<png_byte> bytes;
  for (std::size_t shade = 0; shade < shades; ++shade) {
    const double place = static_cast<double>(shade * (viridis.size() - 1)) / (shades - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), viridis.size() - 2);
    for (const int shift : {16, 8, 0}) {
      const double from = (viridis[below] >> shift) & 255, to = (viridis[below + 1] >> shift) & 255;
      bytes.push_back(static_cast<png_byte>(
          std::lround(std::lerp(from, to, place - static_cast<double>(below)))));
    }
  }
  bytes.insert(bytes.end(), 3, 0xbb);
  return bytes;
}

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

}  // namespace

std::string picture_address(const std::vector<double>& shares, std::size_t width) {
  std::vector<png_byte> pixels(shares.size());
  std::transform(shares.begin(), shares.end(), pixels.begin(), [](double share) {
    return static_cast<png_byte>(
        std::isfinite(share) ? std::lround(std::clamp(share, 0.0, 1.0) * (shades - 1)) : shades);
  });
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = static_cast<png_uint_32>(width);
  png.height = static_cast<png_uint_32>(shares.size() / width);
  png.format = PNG_FORMAT_RGB_COLORMAP;
  png.colormap_entries = shades + 1;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, pixels.data(), 0, palette().data()) ==
      0) {
    throw SystemError(concat("cannot make the picture of a field: ", png.message));
  }
  bytes.resize(size);
  return "data:image/png;base64," + base64(bytes);
}

std::string colour_bar_address() {
  std::vector<double> shares(shades);
  for (std::size_t row = 0; row < shades; ++row)
    shares[row] = 1 - static_cast<double>(row) / (shades - 1);
  return picture_address(shares, 1);
}

}  // namespace mobiq::report
