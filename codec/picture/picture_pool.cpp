#include "codec/picture/picture_pool.h"

#include <list>
#include <mutex>

namespace bitexact {

// Lists, so that giving a picture back cannot fail.
struct PicturePool::Shelf {
  std::mutex mutex;
  std::list<Picture> free;
  std::list<Picture> lent;
};

std::shared_ptr<Picture> PicturePool::take(const PictureFormat& format) {
  if (!shelf_) shelf_ = std::make_shared<Shelf>();
  std::unique_lock lock(shelf_->mutex);
  shelf_->free.remove_if([&](const Picture& picture) { return picture.format() != format; });
  if (shelf_->free.empty()) shelf_->free.emplace_back(format);
  const auto picture = shelf_->free.begin();
  shelf_->lent.splice(shelf_->lent.end(), shelf_->free, picture);
  lock.unlock();
  return {&*picture, [shelf = shelf_, picture](Picture* /*given_back*/) {
            const std::lock_guard guard(shelf->mutex);
            shelf->free.splice(shelf->free.begin(), shelf->lent, picture);
          }};
}

}  // namespace bitexact
