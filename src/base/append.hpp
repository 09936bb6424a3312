#pragma once

#include <initializer_list>
#include <iterator>
#include <vector>

namespace encircle {

/// C++23's `append_range`. `more` may be a list in braces, but not `list` itself.
template <class T, class Range = std::initializer_list<T>>
void append(std::vector<T>& list, const Range& more) {
    list.insert(list.end(), std::begin(more), std::end(more));
}

} // namespace encircle
