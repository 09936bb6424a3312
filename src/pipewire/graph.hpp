#pragma once

#include "daemon/backend.hpp"
#include "pipewire/descriptions.hpp"

#include <pipewire/extensions/metadata.h>

namespace encircle {

/// A mirror of the server's sinks, streams, links and defaults.
class Graph {
public:
    /// An application's stream that plays into one of our sinks.
    struct Player {
        std::uint32_t id;
        std::string serial; ///< Unlike an id, never used again.
        StreamStatus status;
        bool placed; ///< The user or the application asked for this sink.
    };

    /// `changed` is called once all news has arrived, and `lost` when the server or its session
    /// manager has gone.
    Graph(pw_core* core, std::function<void()> changed, std::function<void()> lost);
    ~Graph();

    /// Calls `changed` when the server has dealt with all that was sent to it so far.
    void synchronise();

    const std::string& version() const { return version_; }
    ServerView view() const;
    std::vector<Player> players() const;

    /// Differs between two devices that have had one name in turn.
    std::string serial_of(const std::string& sink) const;

    void set_default(const std::string& sink);
    void move(std::uint32_t stream, const std::string& sink);

    /// Before 0.3.68 a stream fills a sink's further channels with an upmix of its own.
    void stop_upmixing(std::uint32_t stream);
    void suspend(const std::string& sink);
    void destroy(std::uint32_t id) { pw_registry_destroy(registry_.get(), id); }

    /// Multiplies a device's volume.
    void turn_down(const std::string& sink, const Volume& by);

private:
    struct Node;
    struct CardWatch;
    struct Metadata;

    void on_global(std::uint32_t id, std::uint32_t permissions, const char* type,
                   std::uint32_t version, const spa_dict* dict);
    void on_global_removed(std::uint32_t id);
    void on_info(const pw_core_info* info);
    void on_done(std::uint32_t id, int sequence);
    void on_error(std::uint32_t id, int sequence, int result, const char* message);

    template <class T>
    T* bind(std::uint32_t id, const char* type, std::uint32_t version);
    const Node* find_sink(const std::string& name) const;
    const CardWatch* card_of(const Node& node) const;

    pw_core* core_;
    std::function<void()> changed_, lost_;
    Hook core_hook_;
    Proxy<pw_registry> registry_;
    Hook registry_hook_;
    int awaited_ = 0;
    std::string version_;

    std::map<std::uint32_t, std::unique_ptr<Node>> nodes_;
    std::map<std::uint32_t, std::unique_ptr<CardWatch>> cards_;
    std::map<std::uint32_t, std::pair<std::uint32_t, std::uint32_t>> links_; ///< from, to
    std::unique_ptr<Metadata> metadata_;
};

} // namespace encircle
