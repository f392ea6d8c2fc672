#ifndef _HFPAGE_H
#define _HFPAGE_H

#include "minirel.h"
#include "page.h"

const int INVALID_SLOT = -1;
const int EMPTY_SLOT = -1;

/// A page of records. It is exactly as large as a Page, so a pinned Page* can be cast to HFPage*.
class HFPage {
 protected:
  struct slot_t {
    short offset;  ///< Where the record starts in `data`.
    short length;  ///< EMPTY_SLOT if the slot holds no record.
  };

  /// The bytes before `data`. They include slot 0.
  static const int DPFIXED = sizeof(slot_t) + 4 * sizeof(short) + 3 * sizeof(PageId);

  short slotCnt;    ///< How many slots there are.
  short usedPtr;    ///< Where the records start in `data`.
  short freeSpace;  ///< How many bytes are free.
  short type;       ///< Not used.

  PageId prevPage;
  PageId nextPage;
  PageId curPage;  ///< This page's own id.

  slot_t slot[1];  ///< slot[1], slot[2], ... run on into `data`.
  char data[MAX_SPACE - DPFIXED];

 public:
  /// Makes an empty page. Its next and previous pages are INVALID_PAGE.
  void init(PageId pageNo);

  /// Prints the page, for debugging.
  void dumpPage();

  /// Returns curPage. It is given, so you need not write it.
#ifdef _WIN32
  PageId page_no() { return curPage; }
#else
#define PINBASE_WEAK_PAGE_NO
  PageId page_no();
#endif

  PageId getNextPage();
  PageId getPrevPage();
  void setNextPage(PageId pageNo);
  void setPrevPage(PageId pageNo);

  /// DONE if the record does not fit.
  Status insertRecord(char* recPtr, int recLen, RID& rid);
  Status deleteRecord(const RID& rid);

  /// In the order of their slots. DONE if there is none.
  Status firstRecord(RID& firstRid);
  Status nextRecord(RID curRid, RID& nextRid);

  /// Copies the record to recPtr.
  Status getRecord(RID rid, char* recPtr, int& recLen);

  /// Points recPtr at the record in the page. It is valid until the next insert or delete.
  Status returnRecord(RID rid, char*& recPtr, int& recLen);

  /// The length of the longest record that fits.
  int available_space();
  bool empty();
};

#endif
