// The page is HTML that is also well-formed XML. A parameter named `text` is escaped by the
// function that takes it; all other strings in this part are markup already.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mobiq::report {

/// `text` as markup. Invalid UTF-8 and control characters become U+FFFD, and past `most`
/// characters the middle gives way to an ellipsis.
std::string escaped(std::string_view text, std::size_t most = 2000);

std::string element(std::string_view name, std::string_view content, std::string_view style = "");
/// A paragraph in small print.
std::string note(std::string_view content);
std::string figure(std::string_view svg, std::string_view caption);

using Row = std::vector<std::string>;
/// Without `headings` there is no head row.
std::string table(std::string_view style, const Row& headings, const std::vector<Row>& rows);

}  // namespace mobiq::report
