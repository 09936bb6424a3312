#include "base/error.hpp"
#include "base/paths.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/table.hpp"
#include "files/rendering.hpp"
#include "files/writer.hpp"
#include "profile/catalog.hpp"
#include "profile/document.hpp"

namespace encircle {

void render_command(const RenderOptions& options, const ProfileChoice& choice) {
    const Profile profile = Catalog().load(choice.name, choice.changes).profile;
    AudioReader reader(options.input);
    reader.refuse_as_output(options.output);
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
        if (!options.allow_truncated)
            throw Error("{}\n--allow-truncated renders what there is", *truncation);
        print_message(*truncation);
    }
    writer.finish();
}

void plot_command(const RenderOptions& options, const ProfileChoice& choice) {
    const LoadedProfile loaded = Catalog().load(choice.name, choice.changes);
    const std::string program = plot_program();
    execl(program.c_str(), program.c_str(), options.input.c_str(), options.output.c_str(),
          loaded.name.c_str(), to_toml(loaded.profile).c_str(), nullptr);
    throw Error("{}: {}", program, system_message(errno));
}

} // namespace encircle
