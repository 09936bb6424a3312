#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/table.hpp"
#include "files/rendering.hpp"
#include "files/writer.hpp"
#include "profile/catalog.hpp"

namespace encircle {

void render_command(const RenderOptions& options, const ProfileChoice& choice) {
    const Profile profile = Catalog().load(choice.name, choice.changes).profile;
    AudioReader reader(options.input);
    if (reader.is_same_file(options.output))
        throw Error("{}: is both the input and the output; give the output another name",
                    reader.name());
    Rendering rendering(reader, profile);
    AudioWriter writer(options.output, rendering.outputs(), reader.rate(), options.format);
    {
        Progress progress(reader.length(), reader.rate());
        rendering.run([&](Inputs planes, std::size_t frames) {
            writer.write(planes, frames);
            progress.advance(frames);
        });
    }
    if (const auto truncation = reader.truncation()) {
        const auto message = fmt::format("{}: is truncated: {}", reader.name(), *truncation);
        if (!options.allow_truncated)
            throw Error("{}\n--allow-truncated renders what there is", message);
        print_message(message);
    }
    writer.finish();
}

} // namespace encircle
