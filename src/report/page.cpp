#include "report/page.hpp"

#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "report/output_sections.hpp"
#include "report/run_sections.hpp"
#include "report/spread_sections.hpp"
#include "report/style_sheet.hpp"

namespace mobiq::report {

std::string page(std::span<const Run> runs) {
  std::vector<const Run*> all;
  std::string banners, spreads, details;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    all.push_back(&runs[k]);
    banners += status_banner(runs[k], pen_of(runs[k], k));
    spreads += spread_sections(runs[k], pen_of(runs[k], k));
    details += run_section(runs[k], pen_of(runs[k], k));
  }
  const std::string stamp = stamp_of(all);
  const std::string title =
      concat("mobiq report on ",
             runs.size() == 1 ? escaped(runs[0].file, 80) : concat(runs.size(), " runs"));
  return concat(page_start, "<html lang='en'>\n<head>\n<meta charset='utf-8'/>\n",
                "<meta name='viewport' content='width=device-width, initial-scale=1'/>\n",
                element("title", stamp.empty() ? title : concat(stamp, ": ", title)), "\n",
                element("style", style_sheet), "\n</head>\n<body>\n", element("h1", title), "\n",
                banners, output_sections(runs), spreads, details, "</body>\n</html>\n");
}

}  // namespace mobiq::report
