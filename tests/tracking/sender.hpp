// A stand-in for a head tracker. It sends only to loopback.
#pragma once

#include "base/handle.hpp"

#include <arpa/inet.h>

#include <array>
#include <bit>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace encircle {

/// In OpenTrack's own signs.
inline std::string opentrack_packet(double right, double up = 0, double lean = 0) {
    const auto bytes =
        std::bit_cast<std::array<char, 48>>(std::array{1.0, 2.0, 3.0, right, up, lean});
    return {bytes.begin(), bytes.end()};
}

inline std::string big_endian(std::uint32_t word) {
    const auto bytes = std::bit_cast<std::array<char, 4>>(htonl(word));
    return {bytes.begin(), bytes.end()};
}

inline std::string osc_padded(const std::string& text) {
    return text + std::string(4 - text.size() % 4, '\0');
}

inline std::string osc_packet(const std::string& address, const std::vector<double>& numbers) {
    std::string packet = osc_padded(address) + osc_padded("," + std::string(numbers.size(), 'f'));
    for (const double number : numbers)
        packet += big_endian(std::bit_cast<std::uint32_t>(static_cast<float>(number)));
    return packet;
}

/// Holds a port of loopback that the kernel has chosen, until `release`. It then sends to that
/// port.
class TrackerSender {
public:
    TrackerSender() {
        socklen_t size = sizeof address_;
        if (bind(holder_.get(), address(), size) != 0 ||
            getsockname(holder_.get(), address(), &size) != 0)
            throw std::runtime_error("loopback has no free port");
    }

    int port() const { return ntohs(address_.sin_port); }
    void release() { holder_ = Descriptor(); }

    void send(const std::string& packet) {
        sendto(socket_.get(), packet.data(), packet.size(), 0, address(), sizeof address_);
    }

    /// Sends these in turn, a hundred times a second, for as long as the result lasts.
    std::jthread keep_sending(const std::vector<std::string>& packets) {
        return std::jthread([this, packets](const std::stop_token& stop) {
            for (; !stop.stop_requested();
                 std::this_thread::sleep_for(std::chrono::milliseconds(10)))
                for (const std::string& packet : packets)
                    send(packet);
        });
    }

private:
    static Descriptor udp() { return Descriptor(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)); }
    sockaddr* address() { return reinterpret_cast<sockaddr*>(&address_); }

    sockaddr_in address_{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    Descriptor holder_ = udp(), socket_ = udp();
};

} // namespace encircle
